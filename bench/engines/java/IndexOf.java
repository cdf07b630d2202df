import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Java's String.indexOf, on strings with one character for each byte. */
public final class IndexOf extends Needlebench<String> {
    @Override
    protected String convert(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    @Override
    protected Search<String> compile(String op, List<String> patterns, List<String> options) {
        String pattern = patterns.get(0);
        int step = op.equals("count") || op.equals("all") ? 1 : pattern.length();
        switch (op) {
            case "contains":
                return (text, result) -> result.put(text.contains(pattern) ? 1 : 0);
            case "find":
                return (text, result) -> result.put(text.indexOf(pattern));
            case "which":
                return (text, result) -> {
                    if (text.contains(pattern)) {
                        result.put(0);
                    }
                };
            case "count":
            case "count-disjoint":
                return (text, result) -> {
                    int count = 0;
                    for (int at = text.indexOf(pattern); at >= 0; at = text.indexOf(pattern, at + step)) {
                        count++;
                    }
                    result.put(count);
                };
            default:
                return (text, result) -> {
                    for (int at = text.indexOf(pattern); at >= 0; at = text.indexOf(pattern, at + step)) {
                        result.put(at);
                    }
                };
        }
    }

    public static void main(String[] arguments) throws IOException {
        new IndexOf().serve("contains find count count-disjoint which all find-all longest");
    }
}
