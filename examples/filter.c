/* `filter c` compresses standard input to standard output, and `filter d` decompresses it.
 *
 *     cc filter.c $(pkg-config --cflags --libs xmlsyl) -o filter
 */
#include <stdio.h>
#include <string.h>
#include <xmlsyl.h>

enum { BUFFER_SIZE = 1 << 16 };

/* Gives the cause of a failure, or NULL. */
static const char *filter(xmlsyl_context *context, int compresses) {
    static char from[BUFFER_SIZE];
    static char to[BUFFER_SIZE];
    xmlsyl_status status = XMLSYL_NEEDS_INPUT;
    while (status == XMLSYL_NEEDS_INPUT) {
        xmlsyl_input input = {from, fread(from, 1, sizeof from, stdin), 0};
        if (ferror(stdin)) {
            return "cannot read";
        }
        const xmlsyl_directive directive = feof(stdin) ? XMLSYL_END : XMLSYL_CONTINUE;
        do {
            xmlsyl_output output = {to, sizeof to, 0};
            status = compresses ? xmlsyl_compress_stream(context, &output, &input, directive)
                                : xmlsyl_decompress_stream(context, &output, &input, directive);
            if (fwrite(to, 1, output.position, stdout) != output.position) {
                return "cannot write";
            }
        } while (status == XMLSYL_NEEDS_OUTPUT);
    }
    if (status != XMLSYL_OK) {
        return xmlsyl_context_message(context);
    }
    return fflush(stdout) == 0 ? NULL : "cannot write";
}

int main(int count, char **arguments) {
    if (count != 2 || (strcmp(arguments[1], "c") != 0 && strcmp(arguments[1], "d") != 0)) {
        (void)fputs("usage: filter c|d <INPUT >OUTPUT\n", stderr);
        return 2;
    }
    xmlsyl_context *context = xmlsyl_context_new();
    const char *failure = filter(context, strcmp(arguments[1], "c") == 0);
    if (failure != NULL) {
        (void)fprintf(stderr, "filter: %s\n", failure);
    }
    xmlsyl_context_free(context);
    return failure != NULL;
}
