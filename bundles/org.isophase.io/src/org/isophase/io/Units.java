package org.isophase.io;

import java.util.Locale;
import java.util.OptionalDouble;
import org.isophase.image.Image;

/** Units of length and time, as files spell them. */
public final class Units {
  private Units() {}

  /** The millimetres in a unit; empty for pixels and for what is no known length. */
  public static OptionalDouble millimetres(String unit) {
    return switch (unit.strip()
        .toLowerCase(Locale.ROOT)
        .replaceFirst("s$", "")
        .replace("metre", "meter")) {
      case "m", "meter" -> OptionalDouble.of(1e3);
      case "in", "inch", "inche" -> OptionalDouble.of(25.4);
      case "cm", "centimeter" -> OptionalDouble.of(10);
      case "mm", "millimeter" -> OptionalDouble.of(1);
      case "um", "µm", "μm", "\\u00b5m", "micron", "micrometer" -> OptionalDouble.of(1e-3);
      case "nm", "nanometer" -> OptionalDouble.of(1e-6);
      case "pm", "picometer" -> OptionalDouble.of(1e-9);
      case "å", "\\u00c5", "angstrom" -> OptionalDouble.of(1e-7);
      default -> OptionalDouble.empty();
    };
  }

  /** The seconds in a unit; 1 if it is no known one. */
  public static double seconds(String unit) {
    return switch (unit.strip().toLowerCase(Locale.ROOT)) {
      case "ns", "nsec", "nanosecond" -> 1e-9;
      case "us", "µs", "μs", "usec", "microsecond" -> 1e-6;
      case "ms", "msec", "millisecond", "milliseconds" -> 1e-3;
      case "min", "minute", "minutes" -> 60;
      case "h", "hr", "hour", "hours" -> 3600;
      case "d", "day", "days" -> 86_400;
      default -> 1;
    };
  }

  /** An image with a time between frames, if that is a usable one. */
  public static Image timed(Image image, double seconds) {
    return seconds > 0 && Double.isFinite(seconds) ? image.withFrameSeconds(seconds) : image;
  }
}
