package org.isophase.wavelet;

import org.isophase.tensor.band.BandMatrix;

/**
 * The filters of one level for lines of one length, with the mirroring and padding at the ends
 * worked in.
 */
record FilterBank(int level, int length) {
  /** The 9/7 pair of Antonini, Barlaud, Mathieu and Daubechies (1992), from the centre outwards. */
  private static final double[] LOW = {
    0.6029490182363593,
    0.2668641184428749,
    -0.0782232665289895,
    -0.016864118442875,
    0.0267487574108099
  };

  private static final double[] HIGH = {
    0.5575435262285023, -0.2956358815571257, -0.0287717631142512, 0.0456358815571256
  };

  /** Kingsbury's 14-tap Q-shift low-pass (2001). The other tree has it reversed. */
  private static final double[] Q_SHIFT = {
    0.003253142763653182,
    -0.00388321199915849,
    0.03466034684485349,
    -0.03887280126882779,
    -0.11720388769911527,
    0.27529538466888204,
    0.7561456438925225,
    0.5688104207121227,
    0.011866092033797,
    -0.1067118046866654,
    0.023825384794920298,
    0.01702522388155399,
    -0.005439475937274115,
    -0.004556895628475491
  };

  /** Receives the weight of a padded input in an output. */
  private interface Taps {
    void add(int output, int input, double weight);
  }

  /** The number of samples that padding puts before the line. */
  int lead() {
    return level > 1 && length % 4 != 0 ? 1 : 0;
  }

  BandMatrix analysis(boolean high) {
    var map = new LineMap(level == 1 ? padded() : padded() / 2);
    taps(
        high,
        false,
        (output, input, weight) ->
            map.add(output, Math.clamp(input - lead(), 0, length - 1), weight));
    return map.build();
  }

  /**
   * Below level 1 the filters are orthonormal, so the way back is the transpose; level 1 has
   * symmetric filters of its own.
   */
  BandMatrix synthesis(boolean high) {
    var map = new LineMap(length);
    taps(
        high,
        true,
        (output, input, weight) -> {
          if (input >= lead() && input - lead() < length) {
            map.add(input - lead(), output, weight);
          }
        });
    return map.build();
  }

  private int padded() {
    return level == 1 ? length + length % 2 : length + 2 * lead();
  }

  private void taps(boolean high, boolean back, Taps taps) {
    if (level == 1) {
      double[] half = high == back ? LOW : HIGH;
      for (int output = 0; output < padded(); output++) {
        for (int k = 1 - half.length; k < half.length; k++) {
          taps.add(output, mirrored(output + k), half[Math.abs(k)] * (back && k % 2 != 0 ? -1 : 1));
        }
      }
      return;
    }
    int m = Q_SHIFT.length;
    for (int pair = 0; pair < padded() / 4; pair++) {
      for (int k = 0; k < m; k++) {
        // The trees take the even and the odd samples. Behind the high-pass they change places.
        int sign = k % 2 == 0 ? 1 : -1;
        taps.add(
            2 * pair + (high ? 1 : 0),
            mirrored(4 * pair + m - 2 * k),
            high ? -sign * Q_SHIFT[k] : Q_SHIFT[m - 1 - k]);
        taps.add(
            2 * pair + (high ? 0 : 1),
            mirrored(4 * pair + m + 1 - 2 * k),
            high ? sign * Q_SHIFT[m - 1 - k] : Q_SHIFT[k]);
      }
    }
  }

  private int mirrored(int index) {
    int folded = Math.floorMod(index, 2 * padded());
    return Math.min(folded, 2 * padded() - 1 - folded);
  }
}
