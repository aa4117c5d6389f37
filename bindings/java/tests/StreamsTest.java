import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import javax.xml.transform.stream.StreamSource;
import org.w3c.dom.Document;
import xmlsyl.XmlsylException;
import xmlsyl.XmlsylInputStream;
import xmlsyl.XmlsylOptions;
import xmlsyl.XmlsylOutputStream;

/** Runs in the checkout's root. Its arguments are the command, and the list of golden files that bindings/test makes. */
public final class StreamsTest {
    private static final XmlsylOptions USUAL = new XmlsylOptions();
    private static final Path MANUAL = Path.of("data/article-cs.xml");
    private static final Path RECORDS = Path.of("data/readings.xml");
    private static final String TITLES = """
            <xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
              <xsl:template match="/"><titles><xsl:copy-of select="//*[local-name()='title']"/></titles></xsl:template>
            </xsl:stylesheet>""";
    private static String command;

    private interface Work {
        void run() throws Exception;
    }

    private StreamsTest() {
    }

    private static void check(boolean holds, String claim) {
        if (!holds) {
            throw new AssertionError(claim);
        }
    }

    private static void fails(Class<? extends Exception> type, String cause, Work work) {
        try {
            work.run();
        } catch (Exception failure) {
            check(type.isInstance(failure) && failure.getMessage().contains(cause), cause + ", and not " + failure);
            return;
        }
        throw new AssertionError("no failure: " + cause);
    }

    private static byte[] byCommand(int level, Path file) throws IOException {
        return new ProcessBuilder(command, "c", "-c", "-" + level, file.toString()).start().getInputStream().readAllBytes();
    }

    private static byte[] pack(byte[] plain, XmlsylOptions options) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new XmlsylOutputStream(packed, options)) {
            out.write(plain);
            out.flush();
        }
        return packed.toByteArray();
    }

    private static InputStream reader(byte[] packed, XmlsylOptions options) throws IOException {
        return new XmlsylInputStream(new ByteArrayInputStream(packed), options);
    }

    private static byte[] unpack(byte[] packed, XmlsylOptions options) throws IOException {
        try (InputStream in = reader(packed, options)) {
            return in.readAllBytes();
        }
    }

    private static void jaxpParsesAndTransformsACompressedManual() throws Exception {
        DocumentBuilderFactory parsers = DocumentBuilderFactory.newDefaultNSInstance();
        parsers.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
        Document plain = parsers.newDocumentBuilder().parse(MANUAL.toFile());
        Document parsed = parsers.newDocumentBuilder().parse(reader(byCommand(6, MANUAL), USUAL));
        check(parsed.isEqualNode(plain), "the same tree");

        Transformer titles = TransformerFactory.newInstance().newTransformer(new StreamSource(new StringReader(TITLES)));
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        titles.transform(new DOMSource(plain), new StreamResult(expected));
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new XmlsylOutputStream(packed)) {
            titles.transform(new DOMSource(parsed), new StreamResult(out));
        }
        check(expected.toString().contains("</title>"), "it has titles");
        check(Arrays.equals(unpack(packed.toByteArray(), USUAL), expected.toByteArray()), "the same result");
    }

    private static void theBytesAreThoseOfTheCommand() throws IOException {
        for (Path file : List.of(MANUAL, RECORDS)) {
            for (int level : new int[] {1, 6, 9}) {
                byte[] packed = pack(Files.readAllBytes(file), USUAL.level(level).threads(2));
                check(Arrays.equals(packed, byCommand(level, file)), file + " at " + level);
            }
        }
    }

    private static void singleBytesAndFlushesGoThrough() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        XmlsylOutputStream out = new XmlsylOutputStream(packed, USUAL.syncFlush(true));
        out.write(0xFF);
        out.flush();
        InputStream early = reader(packed.toByteArray(), USUAL);
        check(early.read() == 0xFF, "what is flushed can be read");
        fails(EOFException.class, "cut short", early::read);
        fails(EOFException.class, "cut short", early::read);
        out.finish();
        out.close();
        fails(IOException.class, "finished", () -> out.write(1));
        InputStream whole = reader(packed.toByteArray(), USUAL);
        check(whole.read() == 0xFF && whole.read() == -1 && whole.read() == -1, "one byte");
        whole.close();
        fails(IOException.class, "closed", whole::read);
    }

    private static void errorsNameTheirCause() throws IOException {
        byte[] plain = Files.readAllBytes(RECORDS);
        byte[] packed = pack(plain, USUAL.level(1));
        fails(XmlsylException.class, "not an xmlsyl file", () -> unpack(plain, USUAL));
        fails(XmlsylException.class, "over 1000 bytes", () -> unpack(packed, USUAL.outputLimit(1000)));
        fails(XmlsylException.class, "XmlsylOptions.memoryLimit", () -> unpack(packed, USUAL.memoryLimit(1000)));
        fails(XmlsylException.class, "XmlsylOptions.patchFrom", () -> unpack(pack(plain, USUAL.patchFrom(plain)), USUAL));
        fails(XmlsylException.class, "bad dictionary", () -> unpack(packed, USUAL.dictionary(plain)));
        fails(IllegalArgumentException.class, "from 1 to 9", () -> USUAL.level(10));
        packed[packed.length / 2] ^= 1;
        fails(XmlsylException.class, "checksum", () -> unpack(packed, USUAL));
    }

    private static void aTargetThatHasFailedNeverGetsAnEndMark() throws IOException {
        OutputStream full = OutputStream.nullOutputStream();
        full.close();
        XmlsylOutputStream out = new XmlsylOutputStream(full);
        fails(IOException.class, "closed", out::finish);
        fails(IOException.class, "has failed", out::close);
    }

    private static void goldenFilesDecode(Path list) throws IOException {
        List<String> rows = Files.readAllLines(list);
        check(rows.size() > 100, "the list is whole");
        for (String row : rows) {
            String[] cells = row.split("\t");
            XmlsylOptions options = USUAL.dictionary(Files.readAllBytes(Path.of(cells[3])));
            options = options.patchFrom(Files.readAllBytes(Path.of(cells[4])));
            byte[] plain = unpack(Files.readAllBytes(Path.of(cells[0])), options);
            CRC32 checksum = new CRC32();
            checksum.update(plain);
            check(plain.length == Long.parseLong(cells[1]) && checksum.getValue() == Long.parseLong(cells[2], 16), row);
        }
    }

    public static void main(String[] arguments) throws Exception {
        command = arguments[0];
        jaxpParsesAndTransformsACompressedManual();
        theBytesAreThoseOfTheCommand();
        singleBytesAndFlushesGoThrough();
        errorsNameTheirCause();
        aTargetThatHasFailedNeverGetsAnEndMark();
        goldenFilesDecode(Path.of(arguments[1]));
    }
}
