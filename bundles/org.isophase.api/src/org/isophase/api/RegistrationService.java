package org.isophase.api;

import java.util.concurrent.CancellationException;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A registration method. It reads no file, prints nothing and starts no thread. It keeps no state
 * between calls, since several may run at once, and it gives the same result for the same request
 * at any thread count.
 */
@ConsumerType
public interface RegistrationService {
  /** What the method is and accepts. Help texts and forms are made from it. */
  MethodDescription description();

  /**
   * Estimates the transform from fixed to moving points. The caller has checked the request's model
   * and dimension against the description. A poor match is no error: return the best estimate, with
   * its evidence.
   *
   * @throws RegistrationException if the method can form no estimate for these scans
   * @throws CancellationException if the monitor's work is cancelled
   */
  RegistrationResult register(RegistrationRequest request, Monitor monitor)
      throws RegistrationException;
}
