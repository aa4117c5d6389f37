package xmlsyl;

/** Bytes on their way to or from the library. The native part reads and sets these fields by name. */
final class Buffer {
    private static final int SIZE = 64 << 10;

    final byte[] bytes = new byte[SIZE];
    /** What lies between these is yet to be taken. */
    int start;
    int end;

    boolean isEmpty() {
        return start == end;
    }

    void clear() {
        start = 0;
        end = 0;
    }
}
