package xmlsyl;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

/**
 * Reads the original bytes of a compressed stream, as {@link java.util.zip.GZIPInputStream} does. Joined files read as one.
 *
 * <p>Each block is checked before any of it is given. Input that is cut short ends in an {@link java.io.EOFException}, and any
 * other that cannot be read in an {@link XmlsylException}.
 */
public final class XmlsylInputStream extends InputStream {
    private final InputStream source;
    private final Context context;
    private final Buffer packed = new Buffer();
    private final Buffer plain = new Buffer();
    private int directive = Context.CONTINUE;
    private int status = Context.NEEDS_INPUT;
    private volatile boolean isClosed;

    /**
     * Reads with the default options.
     *
     * @param source the compressed bytes
     * @throws IOException if the native part cannot be loaded
     */
    public XmlsylInputStream(InputStream source) throws IOException {
        this(source, new XmlsylOptions());
    }

    /**
     * Reads with these options.
     *
     * @param source the compressed bytes
     * @param options its dictionaries, bases, threads and limits
     * @throws IOException if a dictionary is unsound, or the native part cannot be loaded
     */
    public XmlsylInputStream(InputStream source, XmlsylOptions options) throws IOException {
        this.source = Objects.requireNonNull(source);
        context = new Context(options);
    }

    private void requireOpen() throws IOException {
        if (isClosed) {
            throw new IOException("the stream is closed");
        }
    }

    /** Says whether there is anything left. */
    private boolean fill() throws IOException {
        requireOpen();
        while (plain.isEmpty() && status != Context.OK) {
            if (status == Context.NEEDS_INPUT) {
                int count = source.read(packed.bytes);
                packed.start = 0;
                packed.end = Math.max(count, 0);
                directive = count < 0 ? Context.END : Context.CONTINUE;
            }
            plain.clear();
            // After an error, the next call goes straight to the context, which throws it again.
            status = Context.NEEDS_OUTPUT;
            try {
                status = context.run(false, packed, plain, directive);
            } catch (IOException failure) {
                if (plain.isEmpty()) {
                    throw failure;
                }
            }
        }
        return !plain.isEmpty();
    }

    @Override
    public int read() throws IOException {
        return fill() ? Byte.toUnsignedInt(plain.bytes[plain.start++]) : -1;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        if (length == 0) {
            return 0;
        }
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, plain.end - plain.start);
        System.arraycopy(plain.bytes, plain.start, bytes, offset, count);
        plain.start += count;
        return count;
    }

    @Override
    public int available() throws IOException {
        requireOpen();
        return plain.end - plain.start;
    }

    /** Frees its memory, and closes the source. */
    @Override
    public void close() throws IOException {
        isClosed = true;
        context.close();
        source.close();
    }
}
