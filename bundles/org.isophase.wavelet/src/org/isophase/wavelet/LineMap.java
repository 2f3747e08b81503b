package org.isophase.wavelet;

import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.isophase.tensor.band.BandMatrix;

/** Collects the weights of a banded map in any order. */
final class LineMap {
  private final List<TreeMap<Integer, Double>> rows;

  LineMap(int outputs) {
    rows = Stream.generate(TreeMap<Integer, Double>::new).limit(outputs).toList();
  }

  void add(int output, int input, double weight) {
    rows.get(output).merge(input, weight, Double::sum);
  }

  BandMatrix build() {
    var map =
        new BandMatrix(new int[rows.size()], new int[rows.size()], new float[rows.size()][], 0, 0);
    for (int i = 0; i < rows.size(); i++) {
      int first = rows.get(i).firstKey();
      int step = rows.get(i).keySet().stream().allMatch(input -> (input - first) % 2 == 0) ? 2 : 1;
      float[] weights = new float[(rows.get(i).lastKey() - first) / step + 1];
      rows.get(i).forEach((input, weight) -> weights[(input - first) / step] = weight.floatValue());
      map.first()[i] = first;
      map.step()[i] = step;
      map.weights()[i] = weights;
    }
    int middle = rows.size() / 2;
    int from = middle;
    int to = middle;
    while (to < rows.size() && repeats(map, middle, to)) {
      to++;
    }
    while (from > 0 && to > middle && repeats(map, middle, from - 1)) {
      from--;
    }
    return to - from > 1 ? new BandMatrix(map.first(), map.step(), map.weights(), from, to) : map;
  }

  /** Whether one output is another moved along, as in a plain convolution. */
  private static boolean repeats(BandMatrix map, int model, int output) {
    return map.step()[output] == 1
        && map.first()[output] - output == map.first()[model] - model
        && Arrays.equals(map.weights()[output], map.weights()[model]);
  }
}
