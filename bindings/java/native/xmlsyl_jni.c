/* The native methods of xmlsyl.Context. */
#include <string.h>
#include <xmlsyl.h>

#include "xmlsyl_Context.h"

static xmlsyl_context *context_of(jlong handle) {
    return (xmlsyl_context *)(intptr_t)handle; /* NOLINT(performance-no-int-to-ptr): Java has no pointers */
}

JNIEXPORT jlong JNICALL Java_xmlsyl_Context_create(JNIEnv *env, jclass type) {
    return (jlong)(intptr_t)xmlsyl_context_new();
}

JNIEXPORT void JNICALL Java_xmlsyl_Context_free(JNIEnv *env, jclass type, jlong handle) {
    xmlsyl_context_free(context_of(handle));
}

/* As bytes, since JNI's strings are not quite UTF-8. */
JNIEXPORT jbyteArray JNICALL Java_xmlsyl_Context_message(JNIEnv *env, jclass type, jlong handle) {
    const char *message = xmlsyl_context_message(context_of(handle));
    const jsize length = (jsize)strlen(message);
    jbyteArray bytes = (*env)->NewByteArray(env, length);
    if (bytes != NULL) {
        (*env)->SetByteArrayRegion(env, bytes, 0, length, (const jbyte *)message);
    }
    return bytes;
}

JNIEXPORT jint JNICALL Java_xmlsyl_Context_setParameter(JNIEnv *env, jclass type, jlong handle, jint parameter,
                                                        jlong value) {
    return xmlsyl_context_set(context_of(handle), (xmlsyl_parameter)parameter, (uint64_t)value);
}

JNIEXPORT jint JNICALL Java_xmlsyl_Context_addFile(JNIEnv *env, jclass type, jlong handle, jboolean is_dictionary,
                                                   jbyteArray file) {
    const size_t size = (size_t)(*env)->GetArrayLength(env, file);
    jbyte *bytes = (*env)->GetByteArrayElements(env, file, NULL);
    if (bytes == NULL) {
        return XMLSYL_ERROR_MEMORY;
    }
    const xmlsyl_status status = is_dictionary ? xmlsyl_context_add_dictionary(context_of(handle), bytes, size)
                                               : xmlsyl_context_add_base(context_of(handle), bytes, size);
    (*env)->ReleaseByteArrayElements(env, file, bytes, JNI_ABORT);
    return status;
}

JNIEXPORT jint JNICALL Java_xmlsyl_Context_runStream(JNIEnv *env, jclass type, jlong handle, jboolean compresses,
                                                     jobject input, jobject output, jint directive) {
    jclass buffer = (*env)->GetObjectClass(env, input);
    jfieldID bytes = (*env)->GetFieldID(env, buffer, "bytes", "[B");
    jfieldID start = (*env)->GetFieldID(env, buffer, "start", "I");
    jfieldID end = (*env)->GetFieldID(env, buffer, "end", "I");
    jbyteArray from_array = (*env)->GetObjectField(env, input, bytes);
    jbyteArray to_array = (*env)->GetObjectField(env, output, bytes);

    /* These are copies. Pinning the arrays would hold up the collector for as long as a block takes. */
    jbyte *from_bytes = (*env)->GetByteArrayElements(env, from_array, NULL);
    if (from_bytes == NULL) {
        return XMLSYL_ERROR_MEMORY;
    }
    jbyte *to_bytes = (*env)->GetByteArrayElements(env, to_array, NULL);
    xmlsyl_status status = XMLSYL_ERROR_MEMORY;
    if (to_bytes != NULL) {
        xmlsyl_input from = {from_bytes, (size_t)(*env)->GetIntField(env, input, end),
                             (size_t)(*env)->GetIntField(env, input, start)};
        xmlsyl_output to = {to_bytes, (size_t)(*env)->GetArrayLength(env, to_array),
                            (size_t)(*env)->GetIntField(env, output, end)};
        status = compresses ? xmlsyl_compress_stream(context_of(handle), &to, &from, (xmlsyl_directive)directive)
                            : xmlsyl_decompress_stream(context_of(handle), &to, &from, (xmlsyl_directive)directive);
        (*env)->SetIntField(env, input, start, (jint)from.position);
        (*env)->SetIntField(env, output, end, (jint)to.position);
        (*env)->ReleaseByteArrayElements(env, to_array, to_bytes, 0);
    }
    (*env)->ReleaseByteArrayElements(env, from_array, from_bytes, JNI_ABORT);
    return status;
}
