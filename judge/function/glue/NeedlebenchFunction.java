package needlebench;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.BaseStream;

/** Serves the methods of a user's file. binding.go describes the arguments and a binding. */
public final class NeedlebenchFunction extends Needlebench<NeedlebenchFunction.Text> {
    /** A Text has each form that a method may take it in. */
    static final class Text {
        final byte[] bytes;
        final String string;
        final char[] chars;

        Text(byte[] bytes) {
            this.bytes = bytes;
            string = new String(bytes, StandardCharsets.UTF_8);
            chars = string.toCharArray();
        }

        Object as(Class<?> type) {
            if (type == StringBuilder.class) {
                return new StringBuilder(string);
            }
            return type == byte[].class ? bytes : type == char[].class ? chars : string;
        }
    }

    /** A Callable is a method, and the constructor of its object unless it is static. */
    static final class Callable {
        final Constructor<?> constructor;
        final Method method;
        final List<Parameter> parameters = new ArrayList<>();
        final int built;

        Callable(Constructor<?> constructor, Method method) {
            this.constructor = constructor;
            this.method = method;
            method.setAccessible(true);
            if (constructor != null) {
                constructor.setAccessible(true);
                parameters.addAll(Arrays.asList(constructor.getParameters()));
            }
            built = parameters.size();
            parameters.addAll(Arrays.asList(method.getParameters()));
        }

        Object call(String roles, Text text, Text pattern, Object table) throws ReflectiveOperationException {
            Object[] arguments = new Object[roles.length()];
            Object filled = null;
            for (int i = 0; i < arguments.length; i++) {
                arguments[i] = argument(roles.charAt(i), parameters.get(i).getType(), text, pattern, table);
                if (roles.charAt(i) == 'B' || roles.charAt(i) == 'E') {
                    filled = arguments[i];
                }
            }
            Object receiver = constructor == null ? null : constructor.newInstance(Arrays.copyOf(arguments, built));
            Object result = method.invoke(receiver, Arrays.copyOfRange(arguments, built, arguments.length));
            return filled == null ? result : filled;
        }

        Object argument(char role, Class<?> type, Text text, Text pattern, Object table) {
            boolean inBytes = parameters.stream().anyMatch(p -> p.getType() == byte[].class);
            switch (role) {
                case 'T': return text.as(type);
                case 'P': return pattern.as(type);
                case 'N': return inBytes ? text.bytes.length : text.chars.length;
                case 'M': return inBytes ? pattern.bytes.length : pattern.chars.length;
                case 'Q': return 101;
                case 'D': return 256;
                case 'L': return table;
                case 'E': return new ArrayList<Integer>();
                case 'B':
                    int size = pattern.bytes.length + 2;
                    return type.isArray() ? new int[size] : new ArrayList<>(Collections.nCopies(size, 0));
                default: return 0;
            }
        }

        String describe() {
            List<String> described = new ArrayList<>();
            for (Parameter p : parameters) {
                described.add("{\"Name\":\"" + p.getName() + "\",\"Type\":\"" + p.getType().getSimpleName() + "\"}");
            }
            return "{\"Name\":\"" + method.getDeclaringClass().getSimpleName() + "." + method.getName() + "\",\"Built\":" + built
                    + ",\"Void\":" + (method.getReturnType() == void.class) + ",\"Params\":" + described + "}";
        }
    }

    private static final Pattern NUMBER = Pattern.compile("-1\\b|[0-9]{1,15}");

    private final List<Callable> functions = new ArrayList<>();
    private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
    private String file;
    private String binding;

    /** Finds the methods in the same order on every start, and runs none of the file's code. */
    private void load(File classes) throws ClassNotFoundException {
        String[] names = classes.list((folder, name) -> name.endsWith(".class"));
        Arrays.sort(names);
        for (String name : names) {
            Class<?> type = Class.forName(name.replace(".class", ""), false, getClass().getClassLoader());
            Method[] methods = type.getDeclaredMethods();
            Constructor<?>[] constructors = type.getDeclaredConstructors();
            Arrays.sort(methods, Comparator.comparing(Method::toString));
            Arrays.sort(constructors, Comparator.comparing(Constructor::toString));
            for (Method method : methods) {
                if (method.isSynthetic() || Modifier.isAbstract(method.getModifiers()) || type.isEnum()) {
                    continue;
                }
                if (Modifier.isStatic(method.getModifiers())) {
                    functions.add(new Callable(null, method));
                    continue;
                }
                for (Constructor<?> constructor : constructors) {
                    functions.add(new Callable(constructor, method));
                }
            }
        }
    }

    @Override
    protected Text convert(byte[] bytes) {
        return new Text(bytes);
    }

    @Override
    protected Search<Text> compile(String op, List<Text> patterns, List<String> options) {
        String spec = op.startsWith("=") ? op.substring(1) : binding;
        Text pattern = patterns.get(0);
        if (spec.equals("builtin")) {
            return (text, result) -> result.put(text.string.indexOf(pattern.string));
        }
        String[] call = spec.split("/")[0].split("\\.", -1);
        String[] setup = spec.contains("/") ? spec.split("/")[1].split("\\.", -1) : null;
        Callable function = functions.get(Integer.parseInt(call[0]));
        Callable before = setup == null ? null : functions.get(Integer.parseInt(setup[0]));
        boolean isPrinted = call[2].contains("p");
        boolean isTable = call[2].contains("t"); // which is made of the text, so that one request can carry many
        System.setOut(new PrintStream(isPrinted ? printed : OutputStream.nullOutputStream()));
        return (text, result) -> {
            try {
                Object table = before == null ? null : before.call(setup[1], text, pattern, null);
                printed.reset();
                Object value = function.call(call[1], text, isTable ? text : pattern, table);
                putAll(isPrinted ? printed.toString() : value, result);
            } catch (InvocationTargetException thrown) {
                throw explain(thrown.getCause());
            }
        };
    }

    private Exception explain(Throwable error) {
        String where = "";
        for (StackTraceElement frame : error.getStackTrace()) {
            if (where.isEmpty() && new File(file).getName().equals(frame.getFileName())) {
                where = " (" + file + ":" + frame.getLineNumber() + ")";
            }
        }
        String description = error.toString().replace("java.lang.", "") + where;
        return new Exception() {
            @Override
            public String toString() {
                return description;
            }
        };
    }

    private static void putAll(Object value, Result result) {
        if (value instanceof Number) {
            result.put(((Number) value).longValue());
        } else if (value == null || value instanceof Boolean) {
            result.put(Boolean.TRUE.equals(value) ? 1 : -1);
        } else if (value instanceof CharSequence) {
            for (Matcher number = NUMBER.matcher((CharSequence) value); number.find(); ) {
                result.put(Long.parseLong(number.group()));
            }
        } else if (value instanceof OptionalInt) {
            result.put(((OptionalInt) value).orElse(-1));
        } else if (value instanceof Optional) {
            putAll(((Optional<?>) value).orElse(null), result);
        } else if (value.getClass().isArray()) {
            for (int i = 0; i < Array.getLength(value); i++) {
                putAll(Array.get(value, i), result);
            }
        } else if (value instanceof Iterable || value instanceof BaseStream) {
            Iterator<?> items = value instanceof Iterable ? ((Iterable<?>) value).iterator() : ((BaseStream<?, ?>) value).iterator();
            items.forEachRemaining(item -> putAll(item, result));
        } else {
            throw new IllegalArgumentException("it returned a " + value.getClass().getSimpleName());
        }
    }

    public static void main(String[] arguments) throws Exception {
        NeedlebenchFunction runner = new NeedlebenchFunction();
        runner.file = arguments[0];
        runner.binding = arguments[2];
        runner.load(new File(new File(runner.file).getParent(), "classes"));
        System.setIn(new ByteArrayInputStream(new byte[0]));
        if (!runner.binding.equals("list")) {
            runner.serve(arguments[3]);
            return;
        }
        for (Callable function : runner.functions) {
            System.out.println("@function " + function.describe());
        }
    }
}
