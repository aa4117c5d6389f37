package xmlsyl;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Loads the native part: from {@code java.library.path} if it is there, and otherwise from the jar. */
final class NativeLibrary {
    private static final String NAME = "xmlsyl_jni";
    private static boolean isLoaded;

    private NativeLibrary() {
    }

    static synchronized void load() throws IOException {
        if (isLoaded) {
            return;
        }
        try {
            System.loadLibrary(NAME);
        } catch (UnsatisfiedLinkError notInstalled) {
            loadFromJar();
        }
        isLoaded = true;
    }

    private static void loadFromJar() throws IOException {
        String platform = (System.getProperty("os.name") + "-" + System.getProperty("os.arch")).toLowerCase(Locale.ROOT);
        String file = System.mapLibraryName(NAME);
        try (InputStream packed = NativeLibrary.class.getResourceAsStream(platform + "/" + file)) {
            if (packed == null) {
                throw new IOException("this jar has no " + file + " for " + platform + ", nor has java.library.path");
            }
            // Only this user can write to such a folder.
            Path copy = Files.createTempDirectory("xmlsyl").resolve(file);
            try {
                Files.copy(packed, copy);
                System.load(copy.toAbsolutePath().toString());
            } catch (UnsatisfiedLinkError refusal) {
                throw new IOException("cannot load " + file + " from java.io.tmpdir; put it on java.library.path", refusal);
            } finally {
                Files.deleteIfExists(copy);
                Files.delete(copy.getParent());
            }
        }
    }
}
