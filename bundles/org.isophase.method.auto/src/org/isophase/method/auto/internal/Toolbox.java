package org.isophase.method.auto.internal;

import java.util.ServiceLoader;
import org.isophase.api.RegistrationService;

/** The methods that the automatic one composes, with those of their parameters that it sets. */
record Toolbox(
    Intensity intensity, RegistrationService hosvd, RegistrationService axes, Cpcm cpcm) {
  /** The measures of {@code intensity} that are used here. */
  enum Measure {
    CORRELATION,
    LOCAL_CORRELATION,
    MUTUAL_INFORMATION,
    DETAIL_CORRELATION
  }

  /** Intensity optimisation. */
  record Intensity(
      RegistrationService method,
      Knob<Measure> measure,
      Knob<Integer> samples,
      Knob<Integer> coarsest,
      Knob<Integer> finest,
      Knob<Integer> starts) {}

  /** Cylindrical phase correlation. */
  record Cpcm(RegistrationService method, Knob<Integer> restarts, Knob<Integer> size) {}

  static Toolbox of(
      RegistrationService intensity,
      RegistrationService hosvd,
      RegistrationService axes,
      RegistrationService cpcm) {
    return new Toolbox(
        new Intensity(
            intensity,
            Knob.choice(intensity, "measure", Measure.class),
            Knob.integer(intensity, "samples"),
            Knob.integer(intensity, "coarsest"),
            Knob.integer(intensity, "finest"),
            Knob.integer(intensity, "starts")),
        hosvd,
        axes,
        new Cpcm(cpcm, Knob.integer(cpcm, "restarts"), Knob.integer(cpcm, "size")));
  }

  /** A built-in method from the class path. Another with the same id is never taken for it. */
  static RegistrationService builtIn(String id) {
    String bundle = "org.isophase.method." + id;
    return ServiceLoader.load(RegistrationService.class, Toolbox.class.getClassLoader()).stream()
        .filter(provider -> provider.type().getPackageName().equals(bundle + ".internal"))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("auto needs " + bundle + " on the class path"))
        .get();
  }
}
