package dev.pjs.bench.api;

import static java.util.stream.Collectors.joining;

import com.sun.source.util.JavacTask;
import dev.pjs.internal.Internal;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.Parameterizable;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/**
 * What code in another package can use, but for the {@link Internal}, one line for each type and member. The compiler reads the class files, so no
 * class is loaded and optional libraries may be absent. Types of other libraries keep their packages, to stand out.
 */
final class Signatures {
    private static final Set<Modifier> SHOWN = EnumSet.of(
            Modifier.PROTECTED, Modifier.ABSTRACT, Modifier.DEFAULT, Modifier.STATIC, Modifier.SEALED, Modifier.FINAL);
    private static final Set<String> IMPLIED_SUPERTYPES = Set.of("Object", "Record", "Enum", "Annotation");
    private static final Set<String> OF_EVERY_OBJECT = Set.of("toString()", "hashCode()", "equals(Object)");
    private static final Set<String> OF_EVERY_ENUM = Set.of("values()", "valueOf(String)");

    private final Elements elements;
    private final SortedSet<String> lines = new TreeSet<>();

    private Signatures(Elements elements) {
        this.elements = elements;
    }

    /** The lines of each top-level type under {@code dev.pjs} that passes a test of its name and its file's address. */
    static SortedMap<String, SortedSet<String>> read(String classPath, BiPredicate<String, String> wanted)
            throws IOException {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        SortedMap<String, SortedSet<String>> types = new TreeMap<>();
        try (StandardJavaFileManager files = javac.getStandardFileManager(null, null, null)) {
            List<String> options = List.of("-proc:none", "-classpath", classPath);
            Elements elements = ((JavacTask) javac.getTask(null, files, null, options, null, null)).getElements();
            for (JavaFileObject file :
                    files.list(StandardLocation.CLASS_PATH, "dev.pjs", Set.of(JavaFileObject.Kind.CLASS), true)) {
                String name = files.inferBinaryName(StandardLocation.CLASS_PATH, file);
                if (name.matches("[\\w.]+") && wanted.test(name, file.toUri().toString())) {
                    Signatures signatures = new Signatures(elements);
                    signatures.addType(elements.getTypeElement(name));
                    types.put(name, signatures.lines);
                }
            }
        }
        return types;
    }

    private void addType(TypeElement type) {
        if (!isVisible(type) || isInternal(type) || isInternal(elements.getPackageOf(type))) {
            return;
        }
        String kind = type.getKind() == ElementKind.ANNOTATION_TYPE
                ? "@interface"
                : type.getKind().name().toLowerCase(Locale.ROOT);
        String modifiers = type.getKind() == ElementKind.CLASS
                ? modifiersOf(type)
                : type.getKind() == ElementKind.INTERFACE && has(type, Modifier.SEALED) ? "sealed " : "";
        List<String> supertypes = supertypesOf(type)
                .filter(each -> isVisible(each.asElement()))
                .map(Signatures::nameOf)
                .filter(name -> !IMPLIED_SUPERTYPES.contains(name.replaceFirst("<.*", "")))
                .toList();
        lines.add(type + ": " + modifiers + kind + typeParametersOf(type)
                + (supertypes.isEmpty() ? "" : " is " + String.join(", ", supertypes)));
        addMembers(type, type);
    }

    /** With those that it inherits from hidden types. */
    private void addMembers(TypeElement owner, TypeElement declarer) {
        for (Element member : declarer.getEnclosedElements()) {
            if (member instanceof TypeElement nested) {
                addType(nested);
            } else if (isVisible(member)
                    && !isInternal(member)
                    && member.getKind().isField()) {
                lines.add(owner + "#" + member.getSimpleName() + ": " + describe((VariableElement) member));
            } else if (isVisible(member) && !isInternal(member) && member instanceof ExecutableElement method) {
                addMethod(owner, method);
            }
        }
        supertypesOf(declarer)
                .map(each -> (TypeElement) each.asElement())
                .filter(each -> !isVisible(each))
                .forEach(hidden -> addMembers(owner, hidden));
    }

    private String describe(VariableElement field) {
        Object constant = field.getConstantValue();
        return field.getKind() == ElementKind.ENUM_CONSTANT
                ? "constant"
                : modifiersOf(field)
                        + nameOf(field.asType())
                        + (constant == null ? "" : " = " + elements.getConstantExpression(constant));
    }

    private void addMethod(TypeElement owner, ExecutableElement method) {
        boolean constructs = method.getKind() == ElementKind.CONSTRUCTOR;
        String parameters =
                namesOf(method.getParameters().stream().map(Element::asType).toList(), ", ");
        String call = (constructs ? "new" : method.getSimpleName()) + "("
                + (method.isVarArgs() ? parameters.replaceFirst("(\\[]|\\.\\.\\.)$", "...") : parameters) + ")";
        if (OF_EVERY_OBJECT.contains(call)
                || (owner.getKind() == ElementKind.ENUM && OF_EVERY_ENUM.contains(call))
                || (constructs && !method.getEnclosingElement().equals(owner))) {
            return;
        }
        lines.add(owner + "#" + call + ": " + modifiersOf(method)
                + (typeParametersOf(method) + " ").stripLeading()
                + (constructs ? owner.getSimpleName() : nameOf(method.getReturnType()))
                + (method.getThrownTypes().isEmpty() ? "" : " throws " + namesOf(method.getThrownTypes(), ", "))
                + (method.getDefaultValue() == null ? "" : ", optional"));
    }

    private static Stream<DeclaredType> supertypesOf(TypeElement type) {
        return Stream.concat(Stream.of(type.getSuperclass()), type.getInterfaces().stream())
                .filter(each -> each.getKind() == TypeKind.DECLARED)
                .map(DeclaredType.class::cast);
    }

    private static boolean isVisible(Element element) {
        return has(element, Modifier.PUBLIC)
                || (has(element, Modifier.PROTECTED) && !has(element.getEnclosingElement(), Modifier.FINAL));
    }

    private static boolean isInternal(Element element) {
        return element.getAnnotation(Internal.class) != null;
    }

    private static boolean has(Element element, Modifier modifier) {
        return element.getModifiers().contains(modifier);
    }

    private static String modifiersOf(Element element) {
        return SHOWN.stream()
                .filter(modifier -> has(element, modifier))
                .map(modifier -> modifier + " ")
                .collect(joining());
    }

    private static String typeParametersOf(Parameterizable element) {
        return element.getTypeParameters().isEmpty()
                ? ""
                : element.getTypeParameters().stream()
                        .map(Signatures::withBounds)
                        .collect(joining(", ", "<", ">"));
    }

    private static String withBounds(TypeParameterElement parameter) {
        String bounds = namesOf(parameter.getBounds(), " & ");
        return parameter.getSimpleName() + (bounds.equals("Object") ? "" : " extends " + bounds);
    }

    private static String namesOf(List<? extends TypeMirror> types, String separator) {
        return types.stream().map(Signatures::nameOf).collect(joining(separator));
    }

    /** Without type annotations, which only newer compilers read from class files. */
    private static String nameOf(TypeMirror type) {
        return type.toString()
                .replaceAll("@[\\w.]+ ", "")
                .replace(" [", "[")
                .replace(" ...", "...")
                .replaceAll("(?<![\\w.])(java|dev\\.pjs)(\\.[a-z]\\w*)*\\.", "")
                .replace(",", ", ");
    }
}
