/* What one small message costs through the C library, beside libzstd. Each has one context, and its own dictionary.
 *
 * Usage: messages OUR-DICTIONARY ZSTD-DICTIONARY MESSAGE...
 * `cargo bench --bench messages` builds and runs it, if pkg-config finds xmlsyl and libzstd. */
#include <time.h>
#include <zstd.h>

#include "../../bindings/c/tests/check.h"

enum { RUNS = 5, ROOM = 1 << 22, MOST_MESSAGES = 2000 };

typedef size_t (*coder)(blob input);

static xmlsyl_context *ours;
static ZSTD_CCtx *their_packer;
static ZSTD_DCtx *their_unpacker;
static unsigned char output[ROOM];
static blob messages[MOST_MESSAGES];
static blob packed[MOST_MESSAGES];
static int count;

static size_t our_pack(blob input) {
    size_t size = ROOM;
    CHECK(xmlsyl_compress(ours, output, &size, input.bytes, input.size) == XMLSYL_OK);
    return size;
}

static size_t our_unpack(blob input) {
    size_t size = ROOM;
    CHECK(xmlsyl_decompress(ours, output, &size, input.bytes, input.size) == XMLSYL_OK);
    return size;
}

static size_t their_pack(blob input) {
    return ZSTD_compress2(their_packer, output, ROOM, input.bytes, input.size);
}

static size_t their_unpack(blob input) {
    return ZSTD_decompressDCtx(their_unpacker, output, ROOM, input.bytes, input.size);
}

/* Microseconds for each, in the quickest run. */
static double cost(coder code, const blob *inputs) {
    double best = 1e99;
    for (int run = 0; run < RUNS; run++) {
        const clock_t start = clock();
        for (int at = 0; at < count; at++) {
            code(inputs[at]);
        }
        const double taken = (double)(clock() - start) * 1e6 / CLOCKS_PER_SEC / count;
        best = taken < best ? taken : best;
    }
    return best;
}

static void measure(const char *name, int level, coder pack, coder unpack) {
    size_t total = 0;
    for (int at = 0; at < count; at++) {
        const size_t size = pack(messages[at]);
        CHECK(size <= ROOM);
        packed[at] = room(size);
        for (size_t byte = 0; byte < size; byte++) {
            packed[at].bytes[byte] = output[byte];
        }
        CHECK(unpack(packed[at]) == messages[at].size && memcmp(output, messages[at].bytes, messages[at].size) == 0);
        total += size;
    }
    printf("| %s -%d | %.0f | %.1f | %.1f |\n", name, level, (double)total / count, cost(pack, messages), cost(unpack, packed));
    for (int at = 0; at < count; at++) {
        free(packed[at].bytes);
    }
}

int main(int argument_count, char **arguments) {
    CHECK(argument_count > 3);
    const blob our_dictionary = load(arguments[1]);
    const blob their_dictionary = load(arguments[2]);
    for (; count < argument_count - 3 && count < MOST_MESSAGES; count++) {
        messages[count] = load(arguments[3 + count]);
    }
    ours = xmlsyl_context_new();
    CHECK(xmlsyl_context_add_dictionary(ours, our_dictionary.bytes, our_dictionary.size) == XMLSYL_OK);
    for (int level = 5; level <= 6; level++) {
        CHECK(xmlsyl_context_set(ours, XMLSYL_LEVEL, (uint64_t)level) == XMLSYL_OK);
        measure("xmlsyl", level, our_pack, our_unpack);
    }
    their_unpacker = ZSTD_createDCtx();
    CHECK(!ZSTD_isError(ZSTD_DCtx_loadDictionary(their_unpacker, their_dictionary.bytes, their_dictionary.size)));
    for (int level = 3; level <= 19; level += 16) {
        their_packer = ZSTD_createCCtx();
        CHECK(!ZSTD_isError(ZSTD_CCtx_setParameter(their_packer, ZSTD_c_compressionLevel, level)));
        CHECK(!ZSTD_isError(ZSTD_CCtx_setParameter(their_packer, ZSTD_c_checksumFlag, 1)));
        CHECK(!ZSTD_isError(ZSTD_CCtx_loadDictionary(their_packer, their_dictionary.bytes, their_dictionary.size)));
        measure("libzstd", level, their_pack, their_unpack);
        ZSTD_freeCCtx(their_packer);
    }
    free(our_dictionary.bytes);
    free(their_dictionary.bytes);
    return 0;
}
