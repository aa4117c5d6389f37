package xmlsyl;

import java.io.EOFException;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.nio.charset.StandardCharsets;

/** The C library's context. Its lock keeps one thread from freeing it while another is inside. */
final class Context {
    // These are the numbers of xmlsyl.h.
    static final int LEVEL = 1;
    static final int THREADS = 2;
    static final int MEMORY_LIMIT = 3;
    static final int OUTPUT_LIMIT = 4;
    static final int CONTINUE = 0;
    static final int FLUSH = 1;
    static final int END = 2;
    static final int OK = 0;
    static final int NEEDS_INPUT = 1;
    static final int NEEDS_OUTPUT = 2;
    private static final int TRUNCATED = -3;

    private static final Cleaner CLEANER = Cleaner.create();

    private final long handle;
    private final Cleaner.Cleanable cleanable;
    private boolean isClosed;
    private IOException failure;

    Context(XmlsylOptions options) throws IOException {
        NativeLibrary.load();
        long created = create();
        handle = created;
        cleanable = CLEANER.register(this, () -> free(created));
        try {
            for (XmlsylOptions.Setting setting : options.settings()) {
                setting.apply(this);
            }
        } catch (IOException refusal) {
            close();
            throw refusal;
        }
    }

    private static native long create();

    private static native void free(long handle);

    private static native byte[] message(long handle);

    private static native int setParameter(long handle, int parameter, long value);

    private static native int addFile(long handle, boolean isDictionary, byte[] file);

    private static native int runStream(long handle, boolean compresses, Buffer input, Buffer output, int directive);

    private int checked(int status) throws IOException {
        if (status >= OK) {
            return status;
        }
        String cause = new String(message(handle), StandardCharsets.UTF_8)
                .replace("XMLSYL_MEMORY_LIMIT", "XmlsylOptions.memoryLimit")
                .replace("xmlsyl_context_add_dictionary", "XmlsylOptions.dictionary")
                .replace("xmlsyl_context_add_base", "XmlsylOptions.patchFrom");
        failure = status == TRUNCATED ? new EOFException(cause) : new XmlsylException(cause);
        throw failure;
    }

    synchronized void set(int parameter, long value) throws IOException {
        checked(setParameter(handle, parameter, value));
    }

    synchronized void add(boolean isDictionary, byte[] file) throws IOException {
        checked(addFile(handle, isDictionary, file));
    }

    /** Takes from the input, and adds to the output. An error is thrown again at each later call. */
    synchronized int run(boolean compresses, Buffer input, Buffer output, int directive) throws IOException {
        if (isClosed) {
            throw new IOException("the stream is closed");
        }
        if (failure != null) {
            throw failure;
        }
        return checked(runStream(handle, compresses, input, output, directive));
    }

    synchronized void close() {
        isClosed = true;
        cleanable.clean();
    }
}
