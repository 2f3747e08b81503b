package org.isophase.tensor.internal;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Scalar loops until a process has done enough work to pay for compiling the Vector API, which
 * until then is many times slower. Both give the same bits, so the moment of the change does not
 * show.
 */
public final class WarmingKernels {
  /** A few seconds of scalar work. */
  private static final long WORTHWHILE = 8_000_000_000L;

  /** One call in so many is counted, since counting costs as much as a short row. */
  private static final int COUNTED = 64;

  private static final boolean NEVER = Boolean.getBoolean("isophase.scalar");

  private static final KernelSet SCALAR = new ScalarKernels();
  private static final AtomicLong WORK = new AtomicLong();
  private static volatile boolean warm;

  private WarmingKernels() {}

  /** Loaded on first use. */
  private static final class Best {
    static final KernelSet KERNELS = NEVER ? SCALAR : KernelSet.best();
  }

  /** The fastest kernels that the JVM offers. */
  public static KernelSet best() {
    return Best.KERNELS;
  }

  /** The kernels for this many more multiplications. */
  public static KernelSet forWork(long multiplications) {
    if (NEVER || multiplications < 256) {
      return SCALAR;
    }
    if (!warm && ThreadLocalRandom.current().nextInt(COUNTED) == 0) {
      warm = WORK.addAndGet(COUNTED * multiplications) >= WORTHWHILE;
    }
    return warm ? Best.KERNELS : SCALAR;
  }
}
