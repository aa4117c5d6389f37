/* xmlsyl: an exact, queryable XML compressor. MIT OR Apache-2.0.
 *
 * Any bytes go in, and the same bytes come out. The files are those of the command `xmlsyl`.
 *
 * No function prints, exits or throws, and none keeps a pointer that it is given. A pointer to bytes may be NULL if its size
 * is 0. A context may move between threads, but only one may use it at a time.
 */
#ifndef XMLSYL_H
#define XMLSYL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Such as "1.3.0". */
const char *xmlsyl_version(void);

/* ---- Results ---- */

/* Errors are negative. A later release may add more of them. */
typedef enum xmlsyl_status {
    XMLSYL_OK = 0,
    XMLSYL_NEEDS_INPUT = 1,  /* a stream has taken all of its input */
    XMLSYL_NEEDS_OUTPUT = 2, /* a stream has filled its output, and has more */
    XMLSYL_WARNING = 3,      /* a query has ended, but something, such as broken markup, may have affected its answer */

    XMLSYL_ERROR_ARGUMENT = -1,     /* a wrong argument or XPath, or a call out of turn */
    XMLSYL_ERROR_NOT_XMLSYL = -2,   /* the input is in another format */
    XMLSYL_ERROR_TRUNCATED = -3,    /* the input is cut short */
    XMLSYL_ERROR_DAMAGED = -4,      /* the input is damaged, or a part of it cannot be read */
    XMLSYL_ERROR_UNSUPPORTED = -5,  /* the input needs a newer xmlsyl, or a Rust program's own codec */
    XMLSYL_ERROR_DICTIONARY = -6,   /* a dictionary is needed, or is unsound */
    XMLSYL_ERROR_BASE = -7,         /* the input is a patch, and its base is needed */
    XMLSYL_ERROR_MEMORY = -8,       /* XMLSYL_MEMORY_LIMIT, or the system, allows too little memory */
    XMLSYL_ERROR_OUTPUT_LIMIT = -9, /* the output does not fit its buffer, or passes XMLSYL_OUTPUT_LIMIT */
    XMLSYL_ERROR_XML_LIMIT = -10,   /* a queried document passes a limit, as on what its entities add */
    XMLSYL_ERROR_INTERNAL = -11     /* a fault of the library */
} xmlsyl_status;

/* A few words on any status. The text is static. */
const char *xmlsyl_status_string(xmlsyl_status status);

/* ---- Contexts ---- */

/* Settings, working memory and at most one stream. Reusing one spares the cost of setting up for each message. */
typedef struct xmlsyl_context xmlsyl_context;

xmlsyl_context *xmlsyl_context_new(void);
void xmlsyl_context_free(xmlsyl_context *context); /* takes NULL too */

/* The cause of the last call's error, such as "block 3: checksum is 1a2b3c4d, expected 99ff0012"; or its warnings, one to a
 * line; or "". It is UTF-8, and lasts until the next call with this context. */
const char *xmlsyl_context_message(const xmlsyl_context *context);

typedef enum xmlsyl_parameter {
    XMLSYL_LEVEL = 1,        /* from 1, the quickest, to 9, the smallest; by default 6 */
    XMLSYL_THREADS = 2,      /* by default 1; 0 is one for each core. No byte of the output depends on it. */
    XMLSYL_MEMORY_LIMIT = 3, /* in bytes, as the command's --memory; by default 1 GiB for reading */
    XMLSYL_OUTPUT_LIMIT = 4  /* the most bytes that a stream may decompress to; by default there is no limit */
} xmlsyl_parameter;

/* Settings last for the life of the context. They cannot change in the middle of a stream. */
xmlsyl_status xmlsyl_context_set(xmlsyl_context *context, xmlsyl_parameter parameter, uint64_t value);

/* Copies the contents of a .syldict file. Reading finds the one that it needs, and compressing uses the last. */
xmlsyl_status xmlsyl_context_add_dictionary(xmlsyl_context *context, const void *dictionary, size_t size);

/* Copies an older version, plain or compressed. Reading a patch finds the base that it needs. Compressing then makes a patch
 * from the last, which cannot be read without it. */
xmlsyl_status xmlsyl_context_add_base(xmlsyl_context *context, const void *base, size_t size);

/* Gives up the stream, if there is one, and keeps the settings. */
void xmlsyl_context_reset(xmlsyl_context *context);

/* ---- One call ---- */

/* For these, `context` may be NULL, which stands for the default settings. */

/* A size of output that is ample for so much input. */
size_t xmlsyl_compress_bound(size_t input_size);

/* `*output_size` is the room in `output`, and becomes the size of the result. If that does not fit, the status is
 * XMLSYL_ERROR_OUTPUT_LIMIT, and `*output_size` is the room that it needs. After any other error it is 0. */
xmlsyl_status xmlsyl_compress(xmlsyl_context *context, void *output, size_t *output_size, const void *input,
                              size_t input_size);

/* The same. To learn the original's size, give no room: that decodes nothing. */
xmlsyl_status xmlsyl_decompress(xmlsyl_context *context, void *output, size_t *output_size, const void *input,
                                size_t input_size);

/* ---- Streams ---- */

/* A call moves `position` past the bytes that it has read or written. Buffers may have any size. */
typedef struct xmlsyl_input {
    const void *bytes;
    size_t size;
    size_t position;
} xmlsyl_input;

typedef struct xmlsyl_output {
    void *bytes;
    size_t size;
    size_t position;
} xmlsyl_output;

typedef enum xmlsyl_directive {
    XMLSYL_CONTINUE = 0, /* more input may follow */
    XMLSYL_FLUSH = 1,    /* the same, but a compressor makes all so far readable, which costs size */
    XMLSYL_END = 2       /* this is the last input */
} xmlsyl_directive;

/* While the status is XMLSYL_NEEDS_OUTPUT, make room, and call again with the same directive and what is left of the input.
 * XMLSYL_OK says that a flush or the stream is complete. After its end, the next call starts another stream.
 * After an error, call xmlsyl_context_reset. */
xmlsyl_status xmlsyl_compress_stream(xmlsyl_context *context, xmlsyl_output *output, xmlsyl_input *input,
                                     xmlsyl_directive directive);

/* The same. Each block is checked before any of it is written, and joined files read as one. So only XMLSYL_END can show that
 * the input is whole. What was written before an error is sound. */
xmlsyl_status xmlsyl_decompress_stream(xmlsyl_context *context, xmlsyl_output *output, xmlsyl_input *input,
                                       xmlsyl_directive directive);

/* ---- Queries ---- */

typedef enum xmlsyl_form {
    XMLSYL_AS_XML = 0,
    XMLSYL_AS_TEXT = 1 /* XPath's string value */
} xmlsyl_form;

/* `match` is UTF-8 with a zero after it, and lasts until this returns. Return 0 to go on, and anything else to stop. It must not
 * throw, jump out, or use the query's context. */
typedef int (*xmlsyl_callback)(void *user_data, const char *match, size_t size);

/* Calls `callback` on this thread for each match of an XPath 1.0 expression, in document order. `input` is a compressed file,
 * or any other that `xmlsyl q` reads. Only the blocks that can match are touched, so map a large file into memory.
 * `context` may be NULL. */
xmlsyl_status xmlsyl_query(xmlsyl_context *context, const void *input, size_t input_size, const char *xpath,
                           xmlsyl_form form, xmlsyl_callback callback, void *user_data);

#ifdef __cplusplus
}
#endif

#endif
