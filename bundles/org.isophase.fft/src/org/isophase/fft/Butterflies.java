package org.isophase.fft;

/** Fourier transforms of two to five points, in every lane of a {@link LineBatch}, in place. */
final class Butterflies {
  private static final float SIN_60 = 0.8660254f;
  private static final float COS_72 = 0.30901699f;
  private static final float SIN_72 = 0.95105652f;
  private static final float COS_144 = -0.80901699f;
  private static final float SIN_144 = 0.58778525f;

  private Butterflies() {}

  /** Transforms the points at {@code at}, {@code at + step} and so on. */
  static void apply(int radix, float[][] re, float[][] im, int at, int step) {
    switch (radix) {
      case 2 -> two(re, im, at, step);
      case 3 -> three(re, im, at, step);
      case 4 -> four(re, im, at, step);
      default -> five(re, im, at, step);
    }
  }

  /** Multiplies by a root of unity. */
  static void turn(float[] re, float[] im, float cosine, float sine) {
    for (int i = 0; i < re.length; i++) {
      float x = re[i];
      float y = im[i];
      re[i] = x * cosine - y * sine;
      im[i] = x * sine + y * cosine;
    }
  }

  /**
   * Takes the spectrum A + iB of two real lines apart, at a frequency and its opposite. The first
   * gets the real parts of A and B, and the second the imaginary parts of B and A.
   */
  static void separate(float[][] re, float[][] im, int k, int opposite) {
    float[] ar = re[k];
    float[] ai = im[k];
    float[] br = re[opposite];
    float[] bi = im[opposite];
    for (int i = 0; i < ar.length; i++) {
      float x = ar[i];
      float y = ai[i];
      float u = br[i];
      float v = bi[i];
      ar[i] = (x + u) * 0.5f;
      ai[i] = (y + v) * 0.5f;
      br[i] = (u - x) * 0.5f;
      bi[i] = (y - v) * 0.5f;
    }
  }

  /**
   * Undoes {@link #separate}, but leaves the frequencies in reverse, so that the forward transform
   * is the inverse.
   */
  static void mergeReversed(float[][] re, float[][] im, int k, int opposite) {
    float[] ar = re[k];
    float[] ai = im[k];
    float[] br = re[opposite];
    float[] bi = im[opposite];
    for (int i = 0; i < ar.length; i++) {
      float x = ar[i];
      float y = ai[i];
      float u = br[i];
      float v = bi[i];
      ar[i] = x + u;
      ai[i] = y - v;
      br[i] = x - u;
      bi[i] = y + v;
    }
  }

  /** Adds a point times a root of unity to a sum. */
  static void addTurned(
      float[] re, float[] im, float cosine, float sine, float[] sumRe, float[] sumIm) {
    for (int i = 0; i < re.length; i++) {
      float x = re[i];
      float y = im[i];
      sumRe[i] += x * cosine - y * sine;
      sumIm[i] += x * sine + y * cosine;
    }
  }

  private static void two(float[][] re, float[][] im, int at, int step) {
    float[] ar = re[at];
    float[] ai = im[at];
    float[] br = re[at + step];
    float[] bi = im[at + step];
    for (int i = 0; i < ar.length; i++) {
      float sr = ar[i] + br[i];
      float si = ai[i] + bi[i];
      float tr = ar[i] - br[i];
      float ti = ai[i] - bi[i];
      ar[i] = sr;
      ai[i] = si;
      br[i] = tr;
      bi[i] = ti;
    }
  }

  private static void three(float[][] re, float[][] im, int at, int step) {
    float[] ar = re[at];
    float[] ai = im[at];
    float[] br = re[at + step];
    float[] bi = im[at + step];
    float[] cr = re[at + 2 * step];
    float[] ci = im[at + 2 * step];
    for (int i = 0; i < ar.length; i++) {
      float sr = br[i] + cr[i];
      float si = bi[i] + ci[i];
      float tr = SIN_60 * (br[i] - cr[i]);
      float ti = SIN_60 * (bi[i] - ci[i]);
      float x = ar[i];
      float y = ai[i];
      float mr = x - 0.5f * sr;
      float mi = y - 0.5f * si;
      ar[i] = x + sr;
      ai[i] = y + si;
      br[i] = mr + ti;
      bi[i] = mi - tr;
      cr[i] = mr - ti;
      ci[i] = mi + tr;
    }
  }

  private static void four(float[][] re, float[][] im, int at, int step) {
    float[] ar = re[at];
    float[] ai = im[at];
    float[] br = re[at + step];
    float[] bi = im[at + step];
    float[] cr = re[at + 2 * step];
    float[] ci = im[at + 2 * step];
    float[] dr = re[at + 3 * step];
    float[] di = im[at + 3 * step];
    for (int i = 0; i < ar.length; i++) {
      float sr = ar[i] + cr[i];
      float si = ai[i] + ci[i];
      float tr = ar[i] - cr[i];
      float ti = ai[i] - ci[i];
      float ur = br[i] + dr[i];
      float ui = bi[i] + di[i];
      float vr = br[i] - dr[i];
      float vi = bi[i] - di[i];
      ar[i] = sr + ur;
      ai[i] = si + ui;
      br[i] = tr + vi;
      bi[i] = ti - vr;
      cr[i] = sr - ur;
      ci[i] = si - ui;
      dr[i] = tr - vi;
      di[i] = ti + vr;
    }
  }

  private static void five(float[][] re, float[][] im, int at, int step) {
    float[] ar = re[at];
    float[] ai = im[at];
    float[] br = re[at + step];
    float[] bi = im[at + step];
    float[] cr = re[at + 2 * step];
    float[] ci = im[at + 2 * step];
    float[] dr = re[at + 3 * step];
    float[] di = im[at + 3 * step];
    float[] er = re[at + 4 * step];
    float[] ei = im[at + 4 * step];
    for (int i = 0; i < ar.length; i++) {
      float sr = br[i] + er[i];
      float si = bi[i] + ei[i];
      float tr = br[i] - er[i];
      float ti = bi[i] - ei[i];
      float ur = cr[i] + dr[i];
      float ui = ci[i] + di[i];
      float vr = cr[i] - dr[i];
      float vi = ci[i] - di[i];
      float x = ar[i];
      float y = ai[i];
      float nearR = x + COS_72 * sr + COS_144 * ur;
      float nearI = y + COS_72 * si + COS_144 * ui;
      float farR = x + COS_144 * sr + COS_72 * ur;
      float farI = y + COS_144 * si + COS_72 * ui;
      float pr = SIN_72 * tr + SIN_144 * vr;
      float pi = SIN_72 * ti + SIN_144 * vi;
      float qr = SIN_144 * tr - SIN_72 * vr;
      float qi = SIN_144 * ti - SIN_72 * vi;
      ar[i] = x + sr + ur;
      ai[i] = y + si + ui;
      br[i] = nearR + pi;
      bi[i] = nearI - pr;
      cr[i] = farR + qi;
      ci[i] = farI - qr;
      dr[i] = farR - qi;
      di[i] = farI + qr;
      er[i] = nearR - pi;
      ei[i] = nearI + pr;
    }
  }
}
