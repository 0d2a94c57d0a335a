/* Stands in for libFuzzer under any compiler: gives each file named to the target, once. */
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>
#include <sys/stat.h>

static void replay(const char *path)
{
    fprintf(stderr, "Running: %s\n", path);
    struct stat status;
    FILE *file = fopen(path, "rb");
    REQUIRE(file && fstat(fileno(file), &status) == 0);
    /* No spare byte, so that AddressSanitizer sees a read past the end. */
    size_t size = (size_t)status.st_size;
    uint8_t *data = malloc(MAX_OF(size, 1U));
    REQUIRE(data && fread(data, 1, size, file) == size);
    fclose(file);
    LLVMFuzzerTestOneInput(data, size);
    free(data);
}

int main(int argc, char **argv)
{
    LLVMFuzzerInitialize(&argc, &argv);
    for (int i = 1; i < argc; i++)
        if (argv[i][0] != '-')
            replay(argv[i]);
    return 0;
}
