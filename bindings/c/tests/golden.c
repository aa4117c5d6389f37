/* Decodes each golden file of the list on standard input, which bindings/test makes. */
#include "check.h"

static unsigned long crc32(blob data) {
    unsigned long crc = 0xFFFFFFFF;
    for (size_t at = 0; at < data.size; at++) {
        crc ^= data.bytes[at];
        for (int bit = 0; bit < 8; bit++) {
            crc = crc >> 1 ^ (0xEDB88320 & -(crc & 1));
        }
    }
    return crc ^ 0xFFFFFFFF;
}

int main(void) {
    char row[1024];
    int count = 0;
    for (; fgets(row, sizeof row, stdin) != NULL; count++) {
        const char *name = strtok(row, "\t");
        const blob packed = load(name);
        blob plain = room(strtoul(strtok(NULL, "\t"), NULL, 10));
        const unsigned long expected = strtoul(strtok(NULL, "\t"), NULL, 16);
        const blob dictionary = load(strtok(NULL, "\t"));
        const blob base = load(strtok(NULL, "\n"));
        xmlsyl_context *context = xmlsyl_context_new();
        CHECK(xmlsyl_context_add_dictionary(context, dictionary.bytes, dictionary.size) == XMLSYL_OK);
        CHECK(xmlsyl_context_add_base(context, base.bytes, base.size) == XMLSYL_OK);
        const xmlsyl_status status = xmlsyl_decompress(context, plain.bytes, &plain.size, packed.bytes, packed.size);
        check(status == XMLSYL_OK && crc32(plain) == expected, name, __LINE__);
        xmlsyl_context_free(context);
        free(packed.bytes);
        free(plain.bytes);
        free(dictionary.bytes);
        free(base.bytes);
    }
    CHECK(count > 100);
    return 0;
}
