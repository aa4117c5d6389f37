/* Runs in the checkout's root, under valgrind. */
#include "check.h"

typedef xmlsyl_status (*stream_call)(xmlsyl_context *, xmlsyl_output *, xmlsyl_input *, xmlsyl_directive);

static xmlsyl_context *context;
static blob manual;
static blob records;
static blob blocks;
/* Each test may fill these. */
static blob packed;
static blob plain;
enum { ROOM = 3 << 20 };

static int equal(blob one, blob other) {
    return one.size == other.size && memcmp(one.bytes, other.bytes, one.size) == 0;
}

static int says(const char *cause) {
    return strstr(xmlsyl_context_message(context), cause) != NULL;
}

static xmlsyl_status pack(blob input) {
    packed.size = ROOM;
    return xmlsyl_compress(context, packed.bytes, &packed.size, input.bytes, input.size);
}

static xmlsyl_status unpack(blob input) {
    plain.size = ROOM;
    return xmlsyl_decompress(context, plain.bytes, &plain.size, input.bytes, input.size);
}

/* Both buffers have at most `step` bytes at each call. */
static xmlsyl_status stream(stream_call call, blob *to, blob from, size_t step, xmlsyl_directive last) {
    xmlsyl_input input = {from.bytes, 0, 0};
    xmlsyl_output output = {to->bytes, 0, 0};
    xmlsyl_status status = XMLSYL_NEEDS_INPUT;
    while (status == XMLSYL_NEEDS_OUTPUT || (status == XMLSYL_NEEDS_INPUT && (input.size < from.size || output.size == 0))) {
        CHECK(status == XMLSYL_NEEDS_INPUT ? input.position == input.size : output.position == output.size);
        if (status == XMLSYL_NEEDS_INPUT) {
            input.size = input.size + step < from.size ? input.size + step : from.size;
        }
        output.size = output.position + step;
        status = call(context, &output, &input, input.size == from.size ? last : XMLSYL_CONTINUE);
    }
    to->size = output.position;
    return status;
}

static void one_call_round_trips_with_or_without_a_context(void) {
    CHECK(pack(manual) == XMLSYL_OK && packed.size < manual.size / 2);
    plain.size = 0;
    CHECK(xmlsyl_decompress(NULL, NULL, &plain.size, packed.bytes, packed.size) == XMLSYL_ERROR_OUTPUT_LIMIT);
    CHECK(xmlsyl_decompress(NULL, plain.bytes, &plain.size, packed.bytes, packed.size) == XMLSYL_OK && equal(plain, manual));
    size_t size = 10;
    CHECK(xmlsyl_compress(NULL, plain.bytes, &size, manual.bytes, manual.size) == XMLSYL_ERROR_OUTPUT_LIMIT);
    CHECK(size == packed.size);
    const blob nothing = {NULL, 0};
    CHECK(pack(nothing) == XMLSYL_OK && unpack(packed) == XMLSYL_OK && plain.size == 0);
}

static void noise_fits_the_bound_and_long_input_says_what_room_it_needs(void) {
    const blob noise = room(1100 << 10);
    uint64_t state = 1;
    for (size_t at = 0; at < noise.size; at++) {
        state = state * 6364136223846793005U + 1;
        noise.bytes[at] = (unsigned char)(state >> 56);
    }
    CHECK(xmlsyl_context_set(context, XMLSYL_LEVEL, 1) == XMLSYL_OK);
    size_t size = 5000;
    CHECK(xmlsyl_compress(context, packed.bytes, &size, noise.bytes, noise.size) == XMLSYL_ERROR_OUTPUT_LIMIT);
    CHECK(pack(noise) == XMLSYL_OK && packed.size == size && size <= xmlsyl_compress_bound(noise.size));
    CHECK(unpack(packed) == XMLSYL_OK && equal(plain, noise));
    free(noise.bytes);
}

static void buffers_of_one_byte_give_the_same_bytes(void) {
    CHECK(pack(manual) == XMLSYL_OK);
    CHECK(stream(xmlsyl_compress_stream, &plain, manual, 1, XMLSYL_END) == XMLSYL_OK && equal(plain, packed));
    CHECK(stream(xmlsyl_decompress_stream, &plain, packed, 1, XMLSYL_END) == XMLSYL_OK && equal(plain, manual));
    CHECK(xmlsyl_context_set(context, XMLSYL_THREADS, 2) == XMLSYL_OK);
    CHECK(stream(xmlsyl_decompress_stream, &plain, blocks, 1, XMLSYL_END) == XMLSYL_OK && equal(plain, records));
}

static void what_is_flushed_can_be_read_but_is_not_whole(void) {
    CHECK(stream(xmlsyl_compress_stream, &packed, manual, 100, XMLSYL_FLUSH) == XMLSYL_OK);
    CHECK(xmlsyl_context_set(context, XMLSYL_LEVEL, 1) == XMLSYL_ERROR_ARGUMENT && says("middle of a stream"));
    CHECK(stream(xmlsyl_decompress_stream, &plain, packed, 100, XMLSYL_END) == XMLSYL_ERROR_ARGUMENT && says("other way"));
    xmlsyl_context_reset(context);
    CHECK(stream(xmlsyl_decompress_stream, &plain, packed, 7, XMLSYL_CONTINUE) == XMLSYL_NEEDS_INPUT && equal(plain, manual));
    xmlsyl_context_reset(context);
    CHECK(stream(xmlsyl_decompress_stream, &plain, packed, 7, XMLSYL_END) == XMLSYL_ERROR_TRUNCATED && equal(plain, manual));
    CHECK(stream(xmlsyl_decompress_stream, &plain, packed, 7, XMLSYL_END) == XMLSYL_ERROR_ARGUMENT && says("has failed"));
}

static void errors_have_a_code_and_a_cause(void) {
    CHECK(unpack(manual) == XMLSYL_ERROR_NOT_XMLSYL && says("not an xmlsyl file") && plain.size == 0);
    CHECK(pack(manual) == XMLSYL_OK && strcmp(xmlsyl_context_message(context), "") == 0);
    packed.bytes[packed.size / 2] ^= 1;
    CHECK(unpack(packed) == XMLSYL_ERROR_DAMAGED && says("block 0"));
    packed.bytes[2] = 99;
    CHECK(unpack(packed) == XMLSYL_ERROR_UNSUPPORTED && says("newer xmlsyl"));
    CHECK(xmlsyl_context_set(context, XMLSYL_LEVEL, 10) == XMLSYL_ERROR_ARGUMENT && says("from 1 to 9"));
    CHECK(xmlsyl_context_add_dictionary(context, "junk", 4) == XMLSYL_ERROR_DICTIONARY);
    CHECK(xmlsyl_compress(context, NULL, NULL, NULL, 0) == XMLSYL_ERROR_ARGUMENT && says("NULL"));
    CHECK(xmlsyl_context_add_base(context, NULL, 4) == XMLSYL_ERROR_ARGUMENT);
    CHECK(xmlsyl_compress_stream(NULL, NULL, NULL, XMLSYL_END) == XMLSYL_ERROR_ARGUMENT);
    xmlsyl_input input = {manual.bytes, 1, 2};
    xmlsyl_output output = {plain.bytes, 1, 0};
    CHECK(xmlsyl_compress_stream(context, &output, &input, XMLSYL_END) == XMLSYL_ERROR_ARGUMENT && says("past its size"));
    for (int status = XMLSYL_ERROR_INTERNAL - 1; status <= XMLSYL_WARNING; status++) {
        const int is_known = strcmp(xmlsyl_status_string((xmlsyl_status)status), "unknown status") != 0;
        CHECK(is_known == (status >= XMLSYL_ERROR_INTERNAL));
    }
}

static void limits_hold(void) {
    CHECK(xmlsyl_context_set(context, XMLSYL_OUTPUT_LIMIT, records.size) == XMLSYL_OK);
    CHECK(stream(xmlsyl_decompress_stream, &plain, blocks, 5000, XMLSYL_END) == XMLSYL_OK);
    CHECK(xmlsyl_context_set(context, XMLSYL_OUTPUT_LIMIT, 7000) == XMLSYL_OK);
    CHECK(stream(xmlsyl_decompress_stream, &plain, blocks, 5000, XMLSYL_END) == XMLSYL_ERROR_OUTPUT_LIMIT);
    CHECK(plain.size == 7000);
    xmlsyl_context_reset(context);
    CHECK(xmlsyl_context_set(context, XMLSYL_MEMORY_LIMIT, 1000) == XMLSYL_OK);
    CHECK(unpack(blocks) == XMLSYL_ERROR_MEMORY && says("XMLSYL_MEMORY_LIMIT"));
}

static void a_dictionary_and_a_base_are_needed_again(void) {
    const blob dictionary = load("tests/golden/readings.syldict");
    const blob message = {records.bytes, 600};
    size_t size = ROOM;
    CHECK(xmlsyl_context_add_dictionary(context, dictionary.bytes, dictionary.size) == XMLSYL_OK);
    free(dictionary.bytes);
    CHECK(pack(message) == XMLSYL_OK && unpack(packed) == XMLSYL_OK && equal(plain, message));
    CHECK(xmlsyl_decompress(NULL, plain.bytes, &size, packed.bytes, packed.size) == XMLSYL_ERROR_DICTIONARY);
    CHECK(xmlsyl_context_add_base(context, blocks.bytes, blocks.size) == XMLSYL_OK);
    CHECK(pack(records) == XMLSYL_OK && packed.size < 100 && unpack(packed) == XMLSYL_OK && equal(plain, records));
    size = ROOM;
    CHECK(xmlsyl_decompress(NULL, plain.bytes, &size, packed.bytes, packed.size) == XMLSYL_ERROR_BASE);
}

/* Joins the matches in `plain`, and stops after as many as `left` says. */
static int collect(void *left, const char *match, size_t size) {
    CHECK(strlen(match) == size);
    for (size_t at = 0; at <= size; at++) {
        plain.bytes[plain.size + at] = (unsigned char)match[at];
    }
    plain.size += size;
    return --*(int *)left == 0;
}

static int answers(blob input, const char *xpath, xmlsyl_form form, xmlsyl_status status, const char *expected) {
    int left = 2;
    plain.size = 0;
    plain.bytes[0] = 0;
    return xmlsyl_query(context, input.bytes, input.size, xpath, form, collect, &left) == status &&
           strcmp((const char *)plain.bytes, expected) == 0;
}

static void queries_call_back_and_skip_blocks(void) {
    unsigned char broken_bytes[] = "<a><b>1</b>";
    const blob broken = {broken_bytes, sizeof broken_bytes - 1};
    CHECK(answers(blocks, "//reading/@id", XMLSYL_AS_TEXT, XMLSYL_OK, "r4000r4001"));
    CHECK(answers(blocks, "//reading[", XMLSYL_AS_XML, XMLSYL_ERROR_ARGUMENT, "") && says("bad expression"));
    CHECK(answers(broken, "//b", XMLSYL_AS_XML, XMLSYL_WARNING, "<b>1</b>") && says("ends inside"));
    blocks.bytes[blocks.size / 2] ^= 1;
    CHECK(answers(blocks, "//reading[@id='r4100']/sky", XMLSYL_AS_XML, XMLSYL_OK, "<sky>cloudy</sky>"));
    CHECK(answers(blocks, "count(//sky)", XMLSYL_AS_XML, XMLSYL_ERROR_DAMAGED, ""));
    blocks.bytes[blocks.size / 2] ^= 1;
}

int main(void) {
    void (*const tests[])(void) = {
        one_call_round_trips_with_or_without_a_context,
        noise_fits_the_bound_and_long_input_says_what_room_it_needs,
        buffers_of_one_byte_give_the_same_bytes,
        what_is_flushed_can_be_read_but_is_not_whole,
        errors_have_a_code_and_a_cause,
        limits_hold,
        a_dictionary_and_a_base_are_needed_again,
        queries_call_back_and_skip_blocks,
    };
    manual = load("data/article-cs.xml");
    records = load("data/readings.xml");
    blocks = load("tests/golden/v4-statistics.xsyl");
    packed = room(ROOM);
    plain = room(ROOM);
    for (size_t test = 0; test < sizeof tests / sizeof *tests; test++) {
        context = xmlsyl_context_new();
        tests[test]();
        xmlsyl_context_free(context);
    }
    xmlsyl_context_free(NULL);
    return 0;
}
