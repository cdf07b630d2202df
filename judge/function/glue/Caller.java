package needlebench;

import java.io.*;
import java.lang.management.ManagementFactory;
import java.lang.reflect.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;

/** Calls the methods of a user's file. caller.go describes the protocol. It needs only Java 8. */
public final class Caller {
    private static final BufferedReader REQUESTS = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.ISO_8859_1), 1 << 16);
    private static final PrintWriter REPLIES = new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8), 1 << 16));
    private static final Map<String, byte[]> CLASSES = new TreeMap<>();
    private static final List<Executable> FUNCTIONS = new ArrayList<>();

    private static String file;
    private static String mainClass;
    private static boolean isPrinted;
    private static final ByteArrayOutputStream PRINTED = new ByteArrayOutputStream() {
        @Override
        public void write(byte[] bytes, int from, int length) {
            if (isPrinted) {
                super.write(bytes, from, length);
            }
        }
    };

    /** Each Loader has the user's classes anew, with their static fields. */
    private static final class Loader extends ClassLoader {
        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            byte[] code = CLASSES.get(name);
            Class<?> known = code == null ? getParent().loadClass(name) : findLoadedClass(name);
            return known != null ? known : defineClass(name, code, 0, code.length);
        }
    }

    private static final class Exit extends Error {}

    /** Takes the place of System.exit in the user's source. */
    public static void exit(int status) {
        throw new Exit();
    }

    /** A Text has each form that a method may take it in. */
    private static final class Text {
        final byte[] bytes;
        final String string;
        char[] chars;

        Text(String word) {
            bytes = new byte[word.length() / 2];
            for (int i = 0; i < bytes.length; i++) {
                bytes[i] = (byte) (16 * Character.digit(word.charAt(2 * i + 1), 16) + Character.digit(word.charAt(2 * i + 2), 16));
            }
            string = new String(bytes, StandardCharsets.UTF_8);
        }
    }

    /** Items are a list as it was sent, before a parameter gave it a type. */
    private static final class Items extends ArrayList<Object> {}

    private static Object as(Class<?> type, Object value) {
        if (value instanceof Text) {
            Text text = (Text) value;
            if (type == char[].class) {
                return text.chars != null ? text.chars : (text.chars = text.string.toCharArray());
            }
            return type == byte[].class ? text.bytes : type == StringBuilder.class ? new StringBuilder(text.string) : text.string;
        }
        if (!(value instanceof Items)) {
            return type == Long.class && value instanceof Integer ? (Object) (long) (Integer) value : value;
        }
        Items items = (Items) value;
        if (type.isArray()) {
            Object array = Array.newInstance(type.getComponentType(), items.size());
            for (int i = 0; i < items.size(); i++) {
                Array.set(array, i, as(type.getComponentType(), items.get(i)));
            }
            return array;
        }
        Collection<Object> list = Set.class.isAssignableFrom(type) ? new LinkedHashSet<>() : type == LinkedList.class ? new LinkedList<>() : new ArrayList<>();
        items.forEach(item -> list.add(as(Object.class, item)));
        return list;
    }

    private static final class Step {
        final String number;
        final Executable function;
        final Class<?>[] types;
        final int[] places;
        int items = -1;

        Step(String word) {
            String[] parts = word.split(",");
            number = parts[0];
            function = Character.isDigit(number.charAt(0)) ? FUNCTIONS.get(Integer.parseInt(number)) : null;
            types = function == null ? null : function.getParameterTypes();
            places = new int[parts.length - 1];
            for (int i = 0; i < places.length; i++) {
                String place = parts[i + 1];
                places[i] = place.equals("#") ? -1 : place.startsWith("*") ? -2 : Integer.parseInt(place);
                items = place.startsWith("*") ? Integer.parseInt(place.substring(1)) : items;
            }
        }

        Object run(Object[] slots) throws Exception {
            if (function == null) {
                Text first = (Text) slots[places[0]];
                return number.equals("main") ? runProgram(first.bytes) : (Object) first.string.indexOf(((Text) slots[places[1]]).string);
            }
            if (items < 0) {
                return call(slots, 0);
            }
            for (int i = 0; i < ((List<?>) slots[items]).size(); i++) {
                call(slots, i);
            }
            return null;
        }

        Object call(Object[] slots, int item) throws Exception {
            int first = places.length - types.length; // 1 if there is an object
            Object[] arguments = new Object[types.length];
            for (int i = 0; i < arguments.length; i++) {
                int place = places[first + i];
                Object value = place == -1 ? (Object) item : place == -2 ? ((List<?>) slots[items]).get(item) : slots[place];
                arguments[i] = as(types[i], value);
                if (value instanceof Items && !arguments[i].getClass().getName().contains("String") || arguments[i] instanceof StringBuilder && place == batch.kept) {
                    slots[place] = arguments[i]; // it may be filled
                }
            }
            Object result = function instanceof Constructor ? ((Constructor<?>) function).newInstance(arguments)
                    : ((Method) function).invoke(first == 0 ? null : slots[places[0]], arguments);
            if (result instanceof BaseStream || result instanceof Iterator) {
                List<Object> all = new ArrayList<>();
                (result instanceof Iterator ? (Iterator<?>) result : ((BaseStream<?, ?>) result).iterator()).forEachRemaining(all::add);
                return all;
            }
            return result;
        }
    }

    private static boolean usesThreads;

    private static void setStreams(byte[] input) throws IOException {
        System.setIn(new ByteArrayInputStream(input));
        System.setOut(new PrintStream(PRINTED, true, "UTF-8"));
    }

    private static Object runProgram(byte[] input) throws Exception {
        setStreams(input);
        int threads = Thread.activeCount();
        Method main = new Loader().loadClass(mainClass).getDeclaredMethod("main", String[].class);
        main.setAccessible(true);
        try {
            main.invoke(null, (Object) new String[0]);
        } catch (InvocationTargetException thrown) {
            if (!(thrown.getCause() instanceof Exit)) {
                throw thrown;
            }
        }
        for (; Thread.activeCount() > threads; usesThreads = true) {
            Thread.sleep(1);
        }
        return null;
    }

    private static void putText(StringBuilder out, char mark, byte[] bytes) {
        out.append(' ').append(mark);
        for (byte b : bytes) {
            out.append(Character.forDigit(b >> 4 & 15, 16)).append(Character.forDigit(b & 15, 16));
        }
    }

    private static void put(StringBuilder out, Object value, int depth) throws IllegalAccessException {
        if (value instanceof Integer || value instanceof Long || value instanceof Short) {
            out.append(' ').append(value);
        } else if (value == null || value instanceof Boolean) {
            out.append(value == null ? " N" : (Boolean) value ? " T" : " F");
        } else if (value instanceof CharSequence || value instanceof char[] || value instanceof Text) {
            Object text = value instanceof Text ? as(((Text) value).chars == null ? String.class : char[].class, value) : value;
            putText(out, 's', (text instanceof char[] ? new String((char[]) text) : text.toString()).getBytes(StandardCharsets.UTF_8));
        } else if (value instanceof OptionalInt) {
            put(out, ((OptionalInt) value).isPresent() ? (Object) ((OptionalInt) value).getAsInt() : null, depth);
        } else if (value instanceof Optional) {
            put(out, ((Optional<?>) value).orElse(null), depth);
        } else if (depth == 4 || !putItems(out, value, depth)) {
            putText(out, '?', ("a " + value.getClass().getSimpleName()).getBytes(StandardCharsets.UTF_8));
        }
    }

    private static boolean putItems(StringBuilder out, Object value, int depth) throws IllegalAccessException {
        List<Object> items = new ArrayList<>();
        String opening = value instanceof Set ? " {" : " [";
        if (value.getClass().isArray()) {
            IntStream.range(0, Array.getLength(value)).forEach(i -> items.add(Array.get(value, i)));
        } else if (value instanceof Iterable) {
            ((Iterable<?>) value).forEach(items::add);
        } else if (value instanceof Map.Entry) {
            opening = " (";
            Collections.addAll(items, ((Map.Entry<?, ?>) value).getKey(), ((Map.Entry<?, ?>) value).getValue());
        } else if (value instanceof Map) {
            opening = " <";
            ((Map<?, ?>) value).forEach((key, item) -> Collections.addAll(items, key, item));
        } else if (CLASSES.containsKey(value.getClass().getName())) {
            opening = " <";
            for (Field field : value.getClass().getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic()) {
                    field.setAccessible(true);
                    Collections.addAll(items, field.getName(), field.get(value));
                }
            }
        } else {
            return false;
        }
        out.append(opening);
        for (Object item : items) {
            put(out, item, depth + 1);
        }
        out.append(" ]");
        return true;
    }

    private static Batch batch;

    private static final class Batch {
        final List<Object[]> cases = new ArrayList<>();
        final Step[] steps;
        final int kept;
        Object[] built;

        Batch(String[] words) throws IOException {
            kept = Integer.parseInt(words[2]);
            isPrinted = words[4].contains("p");
            steps = Arrays.stream(words, 5, words.length).map(Step::new).toArray(Step[]::new);
            for (int left = Integer.parseInt(words[1]); left > 0; left--) {
                List<Object> values = new ArrayList<>();
                List<Object> into = values;
                for (String word : REQUESTS.readLine().split(" ")) {
                    if (word.equals("[")) {
                        values.add(into = new Items());
                    } else if (word.equals("]")) {
                        into = values;
                    } else {
                        into.add(word.startsWith("s") ? new Text(word) : (Object) Integer.valueOf(word));
                    }
                }
                cases.add(values.toArray());
            }
        }

        /** Runs the steps up to the last, and takes the results of those before the first from what was built. */
        Object[] run(Object[] values, int first, int last) throws Exception {
            Object[] slots = Arrays.copyOf(values, values.length + last);
            for (int i = 0; i < last; i++) {
                slots[values.length + i] = i < first ? built[values.length + i] : steps[i].run(slots);
            }
            return slots;
        }

        void answer(Object[] slots) throws IllegalAccessException {
            StringBuilder out = new StringBuilder("@ok");
            put(out, slots[slots.length - 1], 0);
            put(out, kept < 0 ? null : slots[kept], 0);
            putText(out, 's', PRINTED.toByteArray());
            REPLIES.println(out);
        }

        void time(int first, long calls, int once, boolean isShown) throws Exception {
            built = built != null ? built : run(cases.get(0), 0, once);
            Object[] slots = null;
            long cpu = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            long start = System.nanoTime();
            for (long i = first; i < first + calls; i++) {
                slots = run(cases.get((int) (i % cases.size())), once, steps.length);
            }
            long elapsed = System.nanoTime() - start;
            REPLIES.println("@ok " + elapsed + " " + (usesThreads ? elapsed : ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - cpu));
            if (isShown) {
                answer(slots);
            }
        }
    }

    private static String describe(Throwable error) {
        return String.valueOf(error.getCause() != null ? error.getCause() : error).replace("java.lang.", "");
    }

    private static void report(Throwable error) {
        Throwable cause = error.getCause() != null ? error.getCause() : error;
        int line = Arrays.stream(cause.getStackTrace()).filter(frame -> file.equals(frame.getFileName())).mapToInt(StackTraceElement::getLineNumber).findFirst().orElse(0);
        StringBuilder out = new StringBuilder("@error " + line);
        putText(out, 's', describe(error).getBytes(StandardCharsets.UTF_8));
        REPLIES.println(out);
    }

    /** Lists a class's methods in the same order on every start. */
    private static void list(Class<?> type, boolean isSkipped) {
        String lacks = isSkipped ? "it does not end, or it crashes" : "";
        try {
            Class.forName(type.getName(), !isSkipped, type.getClassLoader());
        } catch (Throwable error) {
            lacks = describe(error).replaceAll("[^ -~]|[\"\\\\]", " ");
        }
        List<Executable> all = new ArrayList<>(Arrays.asList(type.getDeclaredMethods()));
        all.addAll(Arrays.asList(type.getDeclaredConstructors()));
        all.removeIf(function -> function.isSynthetic() || Modifier.isAbstract(function.getModifiers()));
        all.sort(Comparator.comparing(Executable::toString));
        for (Executable function : all) {
            function.setAccessible(true);
            FUNCTIONS.add(function);
            boolean isMethod = function instanceof Method;
            boolean isStatic = Modifier.isStatic(function.getModifiers());
            if (isStatic && function.getName().equals("main")) {
                mainClass = type.getName();
            }
            String owner = type.getSimpleName();
            REPLIES.printf("@function {\"Name\":\"%s\",\"%s\":\"%s\",\"Returns\":\"%s\",\"Lacks\":\"%s\",\"Params\":%s}%n",
                    isMethod ? owner + "." + function.getName() : owner, isMethod ? "Owner" : "Makes", isStatic ? "" : owner,
                    isMethod ? ((Method) function).getGenericReturnType().getTypeName() : owner,
                    lacks.isEmpty() ? "" : "the static fields of " + owner + " cannot be set: " + lacks,
                    Arrays.stream(function.getParameters()).map(p -> "{\"Name\":\"" + p.getName() + "\",\"Type\":\"" + p.getParameterizedType().getTypeName() + "\"}").collect(Collectors.toList()));
        }
    }

    private static void load(Path classes, List<String> own, List<String> skipped) throws Exception {
        for (Path path : Files.walk(classes).filter(Files::isRegularFile).collect(Collectors.toList())) {
            CLASSES.put(classes.relativize(path).toString().replace(File.separatorChar, '.').replaceAll("\\.class$", ""), Files.readAllBytes(path));
        }
        Loader loader = new Loader();
        int number = 0;
        for (String name : CLASSES.keySet()) {
            if (own.contains(name.replaceAll(".*[.$]", ""))) {
                REPLIES.append("@at " + ++number + "\n").flush();
                list(loader.loadClass(name), skipped.contains("" + number));
            }
        }
    }

    public static void main(String[] arguments) throws Exception {
        file = new File(arguments[2]).getName();
        setStreams(new byte[0]);
        load(Paths.get(arguments[0]), Arrays.asList(arguments[1].split(",")), Arrays.asList(arguments).subList(4, arguments.length));
        REPLIES.append("@ready\n").flush();
        for (String line; (line = REQUESTS.readLine()) != null; REPLIES.flush()) {
            String[] words = line.split(" ");
            if (words[0].equals("load")) {
                batch = new Batch(words);
                continue;
            }
            for (Object[] values : words[0].equals("answer") ? batch.cases : batch.cases.subList(0, 1)) {
                PRINTED.reset();
                try {
                    if (words[0].equals("answer")) {
                        batch.answer(batch.run(values, 0, batch.steps.length));
                    } else {
                        batch.time(Integer.parseInt(words[1]), Long.parseLong(words[2]), Integer.parseInt(words[3]), words[4].equals("1"));
                    }
                } catch (Throwable error) {
                    report(error);
                }
            }
        }
        Runtime.getRuntime().halt(0); // the file may have left threads running
    }
}
