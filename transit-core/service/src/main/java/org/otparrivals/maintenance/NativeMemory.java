package org.otparrivals.maintenance;

import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * Hands freed native memory back to the system. The C library otherwise keeps what each old bundle
 * took, in one pool a thread, and the process seems to grow with every swap.
 */
public final class NativeMemory {
  private NativeMemory() {}

  public static void trim() {
    try {
      ManagementFactory.getPlatformMBeanServer()
          .invoke(
              new ObjectName("com.sun.management:type=DiagnosticCommand"),
              "systemTrimNativeHeap",
              null,
              null);
    } catch (JMException e) {
      // Only HotSpot with glibc can do it.
    }
  }
}
