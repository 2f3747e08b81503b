package org.isophase.report.view;

/** Whether two scans look alike enough on some slices for a colour overlay to be read. */
public final class ContrastCheck {
  /** Below this level both scans show background, in which all contrasts agree. */
  private static final int DARK = 25;

  /**
   * One contrast correlates above 0.9 once aligned; T1 with T2, or CT with MRI, stays well below.
   */
  private static final double LEAST_CORRELATION = 0.8;

  private double count;
  private double sumA;
  private double sumB;
  private double sumAa;
  private double sumBb;
  private double sumAb;

  /** Takes in the levels of both scans on one slice. Negative levels are gaps. */
  public void add(int[] a, int[] b) {
    for (int i = 0; i < a.length; i++) {
      if ((a[i] | b[i]) >= 0 && Math.max(a[i], b[i]) > DARK) {
        count++;
        sumA += a[i];
        sumB += b[i];
        sumAa += a[i] * a[i];
        sumBb += b[i] * b[i];
        sumAb += a[i] * b[i];
      }
    }
  }

  /** Whether what is bright in one is bright in the other. */
  public boolean isAlike() {
    double spread = Math.sqrt((count * sumAa - sumA * sumA) * (count * sumBb - sumB * sumB));
    return count * sumAb - sumA * sumB >= LEAST_CORRELATION * spread;
  }
}
