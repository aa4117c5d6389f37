package xmlsyl;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Settings for streams. Each method gives a changed copy, so one object can serve any number of streams and threads. */
public final class XmlsylOptions {
    /** One call that sets up a context. */
    interface Setting {
        void apply(Context context) throws IOException;
    }

    private static final int QUICKEST = 1;
    private static final int SMALLEST = 9;

    private final List<Setting> settings;
    private final boolean syncFlush;

    /** The defaults: level 6, one thread, and at most 1 GiB of memory for reading. */
    public XmlsylOptions() {
        this(List.of(), false);
    }

    private XmlsylOptions(List<Setting> settings, boolean syncFlush) {
        this.settings = settings;
        this.syncFlush = syncFlush;
    }

    private XmlsylOptions with(Setting setting) {
        List<Setting> longer = new ArrayList<>(settings);
        longer.add(setting);
        return new XmlsylOptions(longer, syncFlush);
    }

    private XmlsylOptions withCount(int parameter, String name, long value) {
        if (value < 0) {
            throw new IllegalArgumentException(name + " cannot be negative, as " + value + " is");
        }
        return with(context -> context.set(parameter, value));
    }

    /**
     * Sets the level.
     *
     * @param level from 1, the quickest, to 9, the smallest
     * @return the changed copy
     */
    public XmlsylOptions level(int level) {
        if (level < QUICKEST || level > SMALLEST) {
            throw new IllegalArgumentException("the level must be from 1 to 9, not " + level);
        }
        return withCount(Context.LEVEL, "the level", level);
    }

    /**
     * Sets how many threads a stream may use. No byte of the output depends on it.
     *
     * @param threads 0 is one for each core
     * @return the changed copy
     */
    public XmlsylOptions threads(int threads) {
        return withCount(Context.THREADS, "threads", threads);
    }

    /**
     * Bounds a stream's memory, which lies outside Java's heap.
     *
     * @param bytes as the command's {@code --memory}
     * @return the changed copy
     */
    public XmlsylOptions memoryLimit(long bytes) {
        return withCount(Context.MEMORY_LIMIT, "the memory limit", bytes);
    }

    /**
     * Has a reader fail once its input turns out to hold more.
     *
     * @param bytes the most that it may give
     * @return the changed copy
     */
    public XmlsylOptions outputLimit(long bytes) {
        return withCount(Context.OUTPUT_LIMIT, "the output limit", bytes);
    }

    /**
     * Adds a dictionary. A reader finds the one that it needs, and a writer uses the last.
     *
     * @param file the contents of a {@code .syldict} file
     * @return the changed copy
     */
    public XmlsylOptions dictionary(byte[] file) {
        byte[] copy = file.clone();
        return with(context -> context.add(true, copy));
    }

    /**
     * Adds an older version. A writer makes a patch from the last, which cannot be read without it.
     *
     * @param file its bytes, plain or compressed
     * @return the changed copy
     */
    public XmlsylOptions patchFrom(byte[] file) {
        byte[] copy = file.clone();
        return with(context -> context.add(false, copy));
    }

    /**
     * Says whether a writer's {@code flush} makes all so far readable, which costs size. By default it does not, as in gzip.
     *
     * @param flushes whether it does
     * @return the changed copy
     */
    public XmlsylOptions syncFlush(boolean flushes) {
        return new XmlsylOptions(settings, flushes);
    }

    List<Setting> settings() {
        return settings;
    }

    boolean flushes() {
        return syncFlush;
    }
}
