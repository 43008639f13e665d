package dev.pjs.infrastructure.resource;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** The {@code -XX} options of this JVM. */
final class VmOptions {
    private VmOptions() {}

    /** Empty on a JVM that has no such option. */
    static String get(String name) {
        try {
            HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return vm == null ? "" : vm.getVMOption(name).getValue();
        } catch (IllegalArgumentException unknown) {
            return "";
        }
    }
}
