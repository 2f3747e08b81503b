package org.isophase.report.view;

/** From a brightness between 0 and 1 to a colour. */
public enum ColourMap {
  GREY(0x000000, 0xffffff),
  INVERTED(0xffffff, 0x000000),
  HOT(0x000000, 0xe60000, 0xffd200, 0xffffff),
  VIRIDIS(0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725),
  RAINBOW(0x000000, 0x0000ff, 0x00ffff, 0x00ff00, 0xffff00, 0xff0000),
  RED(0x000000, 0xff0000),
  GREEN(0x000000, 0x00ff00),
  BLUE(0x000000, 0x0000ff),
  CYAN(0x000000, 0x00ffff),
  MAGENTA(0x000000, 0xff00ff),
  YELLOW(0x000000, 0xffff00),
  HIDDEN(0x000000, 0x000000);

  private final int[] table = new int[256];

  ColourMap(int... stops) {
    for (int level = 0; level < table.length; level++) {
      double place = level / 255.0 * (stops.length - 1);
      int stop = Math.min((int) place, stops.length - 2);
      table[level] = mix(stops[stop], stops[stop + 1], place - stop);
    }
  }

  /** The colour 0xRRGGBB of a level from 0 to 255. */
  public int colour(int level) {
    return table[level];
  }

  /** From blue at -1 through grey to red at 1, shaded by a level from 0 to 255. */
  public static int diverging(double value, int level) {
    int pale = 150 + 2 * level / 5;
    return mix(pale * 0x10101, value > 0 ? pale << 16 : pale, Math.min(1, Math.abs(value)));
  }

  /** The colour a share of the way from one to another. */
  public static int mix(int from, int to, double share) {
    int mixed = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      mixed |=
          (int) ((from >> shift & 255) * (1 - share) + (to >> shift & 255) * share + 0.5) << shift;
    }
    return mixed;
  }

  /** The light of two colours together. */
  static int sum(int one, int other) {
    int sum = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      sum |= Math.min(255, (one >> shift & 255) + (other >> shift & 255)) << shift;
    }
    return sum;
  }
}
