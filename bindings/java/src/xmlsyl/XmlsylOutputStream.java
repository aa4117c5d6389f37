package xmlsyl;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;

/**
 * Compresses what is written to it, as {@link java.util.zip.GZIPOutputStream} does. The file is whole only after
 * {@link #finish} or {@link #close}.
 */
public final class XmlsylOutputStream extends OutputStream {
    private final OutputStream target;
    private final Context context;
    private final boolean syncFlush;
    private final Buffer plain = new Buffer();
    private final Buffer packed = new Buffer();
    private boolean isFinished;
    private boolean isClosed;
    /** Some bytes may be lost, so nothing more may follow. */
    private boolean hasFailed;

    /**
     * Writes at the default level.
     *
     * @param target where the compressed bytes go
     * @throws IOException if the native part cannot be loaded
     */
    public XmlsylOutputStream(OutputStream target) throws IOException {
        this(target, new XmlsylOptions());
    }

    /**
     * Writes with these options.
     *
     * @param target where the compressed bytes go
     * @param options its level, dictionary, base and threads
     * @throws IOException if a dictionary is unsound, or the native part cannot be loaded
     */
    public XmlsylOutputStream(OutputStream target, XmlsylOptions options) throws IOException {
        this.target = Objects.requireNonNull(target);
        syncFlush = options.flushes();
        context = new Context(options);
    }

    private void requireWritable() throws IOException {
        if (hasFailed || isFinished) {
            throw new IOException(hasFailed ? "the stream has failed" : "the stream is finished");
        }
    }

    private void compress(int directive) throws IOException {
        requireWritable();
        hasFailed = true;
        int status = Context.NEEDS_OUTPUT;
        while (status == Context.NEEDS_OUTPUT) {
            packed.clear();
            status = context.run(true, plain, packed, directive);
            target.write(packed.bytes, 0, packed.end);
        }
        plain.clear();
        hasFailed = false;
    }

    private int room() throws IOException {
        requireWritable();
        if (plain.end == plain.bytes.length) {
            compress(Context.CONTINUE);
        }
        return plain.bytes.length - plain.end;
    }

    @Override
    public void write(int value) throws IOException {
        room();
        plain.bytes[plain.end++] = (byte) value;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        int written = 0;
        while (written < length) {
            int count = Math.min(length - written, room());
            System.arraycopy(bytes, offset + written, plain.bytes, plain.end, count);
            plain.end += count;
            written += count;
        }
    }

    /** Flushes the target. With {@link XmlsylOptions#syncFlush}, it first makes all so far readable. */
    @Override
    public void flush() throws IOException {
        if (syncFlush && !isFinished) {
            compress(Context.FLUSH);
        }
        target.flush();
    }

    /**
     * Writes the rest, and leaves the target open.
     *
     * @throws IOException if writing fails, or has failed
     */
    public void finish() throws IOException {
        if (!isFinished) {
            compress(Context.END);
            isFinished = true;
            context.close();
        }
    }

    /** Finishes, and closes the target. */
    @Override
    public void close() throws IOException {
        if (isClosed) {
            return;
        }
        isClosed = true;
        try (target) {
            finish();
        } finally {
            context.close();
        }
    }
}
