"""The rules of the source tree."""
import re

import harness

MAY_INCLUDE = {
    "core": {"core"},
    "chips": {"core", "chips"},
    "panels": {"core", "panels"},
    "sim": {"core", "chips", "panels", "sim"},
    "gui": {"core", "chips", "panels", "sim", "gui"},
}
CHANGES_A_CHIP = re.compile(r'#include "core/(control|blocks|receiver|commands|report)\.h"')


def sources(folder):
    files = sorted((harness.ROOT / folder).rglob("*.[ch]"))
    assert files, folder
    return files


class Layout(harness.Case):
    def test_includes_point_one_way(self):
        for folder, allowed in MAY_INCLUDE.items():
            for path in sources(folder):
                used = set(re.findall(r'#include "(\w+)/', path.read_text()))
                self.assertLessEqual(used, allowed, path)

    def test_only_the_simulation_changes_a_chip(self):
        for path in sources("panels") + sources("sim") + sources("gui"):
            if not path.name.startswith("simulation"):
                self.assertNotRegex(path.read_text(), CHANGES_A_CHIP, path)

    def test_the_command_line_links_no_optional_library(self):
        needed = self.call("readelf", "--dynamic", harness.SEGSIM).stdout
        self.assertIn("libc.so", needed)
        self.assertNotRegex(needed, "SDL|glib|simavr")

    def test_links_in_the_manual_lead_somewhere(self):
        for page in [harness.ROOT / "README.md", *(harness.ROOT / "docs").rglob("*.md")]:
            for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page}: {target}")
