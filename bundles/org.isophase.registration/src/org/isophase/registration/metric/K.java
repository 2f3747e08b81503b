package org.isophase.registration.metric;

/** x */
public final class K {

  private K() {}

  /** x */
  public static float f(String key, double value) {
    return Float.parseFloat(System.getProperty("k." + key, "" + value));
  }
}
