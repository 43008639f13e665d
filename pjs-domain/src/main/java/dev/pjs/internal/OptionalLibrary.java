package dev.pjs.internal;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Finds an optional dependency at run time, on the class path or the module path.
 *
 * <p>No {@code module-info.java} names these libraries, because some of them are not modules. A PJS module therefore
 * cannot use one until it has been made to read the module that holds it, which may be the class path's unnamed one.
 */
@Internal
public final class OptionalLibrary {
    private OptionalLibrary() {}

    /**
     * Returns whether a library is present, and lets the caller's module read it. Call this before loading any class
     * that refers to the library.
     *
     * @param caller {@code MethodHandles.lookup()}, since only a module's own code may change what it reads
     * @param classNames one class from each jar of the library that the caller refers to; none is initialised
     */
    public static boolean link(MethodHandles.Lookup caller, String... classNames) {
        Class<?> user = caller.lookupClass();
        try {
            for (String name : classNames) {
                Module library =
                        Class.forName(name, false, user.getClassLoader()).getModule();
                if (!user.getModule().canRead(library)) {
                    addReads(caller, library);
                }
            }
            return true;
        } catch (ClassNotFoundException | NoClassDefFoundError missing) {
            return false;
        }
    }

    private static void addReads(MethodHandles.Lookup caller, Module library) {
        Module user = caller.lookupClass().getModule();
        try {
            MethodHandle addReads =
                    caller.findVirtual(Module.class, "addReads", MethodType.methodType(Module.class, Module.class));
            addReads.invoke(user, library);
        } catch (Throwable failure) {
            throw new IllegalStateException(user + " could not be made to read " + library, failure);
        }
    }
}
