package org.isophase.registration.graph;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.isophase.image.Vectors;
import org.jspecify.annotations.NonNull;

/** Shifts, which are a linear problem along each axis. */
final class TranslationModel implements PoseModel {
  @Override
  public List<Pose> fit(
      List<Pose> start, List<? extends @NonNull Link> links, ToDoubleFunction<Link> weight) {
    int count = start.size();
    List<Pose> shifts = start.stream().map(pose -> Pose.at(pose.origin())).toList();
    List<double[]> misses = links.stream().map(link -> miss(shifts, link)).toList();
    double[] weights = links.stream().mapToDouble(weight).toArray();
    List<List<Integer>> groups = Components.of(count, links).members();
    double[][] moves = new double[Pose.AXES][];
    for (int axis = 0; axis < Pose.AXES; axis++) {
      var problem = new SparseLeastSquares(count);
      for (int i = 0; i < links.size(); i++) {
        problem
            .block(links.get(i).from(), links.get(i).to())
            .add(new double[] {-1, 1}, misses.get(i)[axis], weights[i])
            .close();
      }
      groups.forEach(group -> problem.prior(group.getFirst(), PoseGraph.LEAST_ERROR));
      moves[axis] = problem.solve();
    }
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                Pose.at(
                    Vectors.plus(
                        start.get(i).origin(),
                        new double[] {moves[0][i], moves[1][i], moves[2][i]})))
        .toList();
  }
}
