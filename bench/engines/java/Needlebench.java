import java.io.BufferedInputStream;
import java.io.BufferedWriter;
import java.io.DataInputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * needlebench's runner protocol, for Java. docs/engines.md describes it. A runner extends
 * this, and calls serve from main. What it prints goes to standard error.
 *
 * @param <Text> the type in which the library takes a text or a pattern
 */
public abstract class Needlebench<Text> {
    /** Makes a pattern or a text of its bytes, outside the timing. */
    protected abstract Text convert(byte[] bytes);

    /** Builds a matcher for one operation. It may throw UnsupportedOperationException to decline. */
    protected abstract Search<Text> compile(String op, List<Text> patterns, List<String> options) throws Exception;

    /** A Search puts the numbers of its result for one text. */
    public interface Search<Text> {
        void run(Text text, Result result) throws Exception;
    }

    /** A Result takes the numbers that a search gives. */
    public static final class Result {
        private int sum;
        private StringBuilder listing; // or null, while it is timed

        public void put(long number) {
            sum += (int) number;
            if (listing != null) {
                listing.append(' ').append(number);
            }
        }
    }

    private final DataInputStream requests =
            new DataInputStream(new BufferedInputStream(new FileInputStream(FileDescriptor.in), 1 << 16));
    private final Writer replies = new BufferedWriter(
            new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), StandardCharsets.UTF_8), 1 << 16);
    private List<Text> patterns;
    private List<Text> texts;
    private Search<Text> search;

    /** Greets with the abilities, and answers requests until the input ends. */
    public final void serve(String abilities) throws IOException {
        System.setOut(System.err);
        replies.append("@needlebench 1 ").append(abilities).append('\n').flush();
        for (String line = readLine(); line != null; line = readLine()) {
            List<String> words = Arrays.asList(line.split(" "));
            try {
                handle(words.get(0), words.subList(1, words.size()));
            } catch (UnsupportedOperationException reason) {
                sendReason("@unsupported ", reason.getMessage());
            } catch (Exception | StackOverflowError error) {
                sendReason("@error ", error.toString());
            }
            replies.flush();
        }
    }

    private void sendReason(String mark, String reason) throws IOException {
        replies.append(mark).append(String.valueOf(reason).replaceAll("\\s+", " ")).append('\n');
    }

    private void handle(String request, List<String> arguments) throws Exception {
        Result reply = new Result();
        reply.listing = new StringBuilder("@ok");
        switch (request) {
            case "patterns":
                patterns = readList(arguments);
                break;
            case "texts":
                texts = null; // frees the old ones first
                texts = readList(arguments);
                break;
            case "compile":
                List<String> options = arguments.subList(2, arguments.size());
                reply.put(timeCompiles(Integer.parseInt(arguments.get(0)), arguments.get(1), options));
                break;
            case "time":
                Result timed = new Result();
                reply.put(timeSearches(Integer.parseInt(arguments.get(0)), Long.parseLong(arguments.get(1)), timed));
                reply.put(timed.sum);
                break;
            case "answer":
                for (Text text : texts) {
                    reply.listing.setLength(0);
                    search.run(text, reply);
                    replies.append("@ok").append(reply.listing).append('\n');
                }
                return;
            default:
                throw new IOException("an unknown request");
        }
        replies.append(reply.listing).append('\n');
    }

    private long timeCompiles(int times, String op, List<String> options) throws Exception {
        long start = System.nanoTime();
        for (; times > 0; times--) {
            search = compile(op, patterns, options);
        }
        return System.nanoTime() - start;
    }

    private long timeSearches(int next, long calls, Result result) throws Exception {
        long start = System.nanoTime();
        for (; calls > 0; calls--) {
            search.run(texts.get(next), result);
            if (++next == texts.size()) {
                next = 0;
            }
        }
        return System.nanoTime() - start;
    }

    /** Returns null at the end of the input. */
    private String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int b = requests.read(); b != '\n'; b = requests.read()) {
            if (b < 0) {
                return null;
            }
            line.append((char) b);
        }
        return line.toString();
    }

    private List<Text> readList(List<String> sizes) throws IOException {
        // All is read before convert can throw, which would leave the input out of step.
        List<byte[]> read = new ArrayList<>();
        for (String size : sizes) {
            byte[] bytes = new byte[Integer.parseInt(size)];
            requests.readFully(bytes);
            read.add(bytes);
        }
        List<Text> items = new ArrayList<>();
        for (byte[] bytes : read) {
            items.add(convert(bytes));
        }
        return items;
    }
}
