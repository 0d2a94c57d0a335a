"""Runs the fuzz targets, or replays their seeds and the inputs that once broke them."""
import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from seeds import CHIPS, Seeder

REGRESSIONS = Path(__file__).resolve().parent / "regressions"
SLOWEST_INPUT_S = 25
REPLAY_LIMIT_S = 240


def prepare(seeder: Seeder, target: str, folder: Path) -> list[Path]:
    """Fills folder/scratch and folder/seeds, and returns the folders of first inputs."""
    for name in ("scratch", "seeds"):
        (folder / name).mkdir()
    seeder.furnish(folder / "scratch")
    for number, seed in enumerate(seeder.seeds(target)):
        (folder / "seeds" / str(number)).write_bytes(seed)
    if not any((folder / "seeds").iterdir()):
        sys.exit(f"{target}: there are no seeds")
    return [path for path in (folder / "seeds", REGRESSIONS / target) if path.is_dir()]


def fuzzing_options(build: Path, target: str, seconds: int) -> list[str]:
    corpus = build / "corpus" / target
    corpus.mkdir(parents=True, exist_ok=True)
    return [f"-max_total_time={seconds}", f"-timeout={SLOWEST_INPUT_S}", "-print_final_stats=1",
            f"-max_len={512 if target in CHIPS else 8192}", f"-artifact_prefix={build}/{target}-",
            str(corpus)]


def run_target(seeder: Seeder, target: str, options: argparse.Namespace) -> bool:
    with tempfile.TemporaryDirectory(prefix="segsim-fuzz-") as folder:
        inputs = prepare(seeder, target, Path(folder))
        command = [options.build / "tests" / "fuzz-targets", f"--target={target}",
                   f"--folder={folder}/scratch"]
        if options.replay:
            command += sorted(path for each in inputs for path in each.iterdir())
        else:
            command += fuzzing_options(options.build, target, options.seconds) + inputs
        done = subprocess.run(command, stderr=subprocess.PIPE, errors="replace",
                              timeout=REPLAY_LIMIT_S if options.replay else None)
    if done.returncode != 0:
        print(*done.stderr.splitlines()[-60:], f"{target}: FAILED", sep="\n", flush=True)
        return False
    fuzzed = re.search(r"number_of_executed_units: (\d+)", done.stderr)
    count = fuzzed[1] if fuzzed else done.stderr.count("Running: ")
    print(f"{target}: {count} inputs, no fault", flush=True)
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("targets", nargs="*", help="all, if none is named")
    parser.add_argument("--seconds", type=int, default=300, help="for each target")
    parser.add_argument("--replay", action="store_true", help="try no new inputs")
    options = parser.parse_intermixed_args()
    seeder = Seeder(options.build / "segsim")
    known = [*seeder.of, *CHIPS]
    if not set(options.targets) <= set(known):
        parser.error("the targets are " + ", ".join(known))
    results = [run_target(seeder, target, options) for target in options.targets or known]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
