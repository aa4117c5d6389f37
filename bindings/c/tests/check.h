/* What the tests share. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <xmlsyl.h>

#define CHECK(claim) check((claim), #claim, __LINE__)

typedef struct {
    unsigned char *bytes;
    size_t size;
} blob;

static void check(int holds, const char *claim, int line) {
    if (!holds) {
        (void)fprintf(stderr, "line %d: %s\n", line, claim);
        abort();
    }
}

static blob room(size_t size) {
    const blob made = {malloc(size + 1), size};
    CHECK(made.bytes != NULL);
    return made;
}

static blob load(const char *path) {
    FILE *file = fopen(path, "rb");
    CHECK(file != NULL && fseek(file, 0, SEEK_END) == 0);
    const blob loaded = room((size_t)ftell(file));
    CHECK(fseek(file, 0, SEEK_SET) == 0 && fread(loaded.bytes, 1, loaded.size, file) == loaded.size && fclose(file) == 0);
    return loaded;
}
