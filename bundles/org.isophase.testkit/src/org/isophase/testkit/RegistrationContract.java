package org.isophase.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * What Isophase expects of every method, as JUnit 5 tests. Extend it and return your service:
 *
 * <pre>{@code
 * class MyMethodTest extends RegistrationContract {
 *   protected RegistrationService method() {
 *     return new MyMethod();
 *   }
 * }
 * }</pre>
 *
 * <p>The scans show one whole object on an empty background, shifted by a few voxels.
 */
@ConsumerType
public abstract class RegistrationContract {
  private static final double NOISE = 0.005;

  /** For subclasses. */
  protected RegistrationContract() {}

  /** The method under test. */
  protected abstract RegistrationService method();

  /** The mean error that the method may leave on the contract's scans, in voxels. */
  protected double tolerance() {
    return 0.5;
  }

  @Test
  void describesItself() {
    MethodDescription description = method().description();
    assertFalse(
        description.title().isBlank() || description.summary().isBlank(),
        "give a title and a summary");
    assertFalse(description.dimensions().isEmpty(), "name the dimensions");
    assertEquals(
        description.parameters(),
        method().description().parameters(),
        "keep the parameters in constants");
    description
        .parameters()
        .forEach(
            parameter -> assertFalse(parameter.help().isBlank(), parameter.key() + " needs help"));
  }

  @TestFactory
  Stream<DynamicTest> findsAShiftWithEveryModelAndDimension() {
    MethodDescription description = method().description();
    return description.dimensions().stream()
        .flatMap(
            n ->
                description.models().stream()
                    .map(
                        model ->
                            DynamicTest.dynamicTest(
                                n + "-D " + model, () -> solve(request(n, model), shift(n)))));
  }

  @Test
  void worksInPhysicalSpace() throws RegistrationException {
    RegistrationRequest plain = request();
    int n = plain.dimension();
    double[] factors = new double[n];
    Arrays.fill(factors, 1);
    // The same field of view, stored backwards along one axis and finer along another.
    factors[0] = -1;
    factors[1] = 0.8;
    Grid grid = plain.moving().grid();
    Shape shape = grid.shape().withLength(1, grid.shape().length(1) * 5 / 4);
    Grid other =
        new Grid(
            shape,
            AffineTransform.scaling(factors)
                .taking(Grid.of(shape.lengths()).centre(), grid.centre()));
    solve(
        plain.withScans(
            plain.fixed(), Scan.of(head(n).moved(shift(n)).on(other, NOISE, 2), Workers.SERIAL)),
        shift(n));
  }

  @Test
  void resultIncludesTheInitialTransform() throws RegistrationException {
    RegistrationRequest plain = request();
    AffineTransform away =
        AffineTransform.translation(Arrays.copyOf(new double[] {300, -200}, plain.dimension()));
    ScalarImage moving = plain.moving().image();
    solve(
        plain
            .withScans(plain.fixed(), Scan.of(moving.on(moving.grid().moved(away)), Workers.SERIAL))
            .withInitial(away),
        shift(plain.dimension()).then(away));
  }

  @Test
  void leavesOutVoxelsThatAreNotFinite() throws RegistrationException {
    RegistrationRequest plain = request();
    float[] values = plain.moving().image().values().clone();
    values[0] = Float.POSITIVE_INFINITY;
    values[values.length / 2 + 7] = Float.NaN;
    solve(
        plain.withScans(
            plain.fixed(), Scan.of(new ScalarImage(plain.moving().grid(), values), Workers.SERIAL)),
        shift(plain.dimension()));
  }

  @Test
  void givesTheSameResultAtAnyThreadCountAndKeepsNoState() throws RegistrationException {
    RegistrationService method = method();
    RegistrationRequest request = request();
    Transform alone = method.register(request, Monitor.NONE).fixedToMoving();
    try (Workers workers = Workers.of(3)) {
      Transform shared = method.register(request, Monitor.of(workers)).fixedToMoving();
      assertEquals(0, Trials.fieldError(alone, shared, request.fixed().grid()));
    }
  }

  @Test
  void leavesTheScansAsTheyAre() throws RegistrationException {
    RegistrationRequest used = request();
    method().register(used, Monitor.NONE);
    RegistrationRequest fresh = request();
    for (var side :
        List.<Function<RegistrationRequest, Scan>>of(
            RegistrationRequest::fixed, RegistrationRequest::moving)) {
      assertArrayEquals(side.apply(fresh).image().values(), side.apply(used).image().values());
      assertArrayEquals(
          side.apply(fresh).pyramid().finest().values(),
          side.apply(used).pyramid().finest().values());
    }
  }

  @Test
  void stopsWhenCancelled() {
    RegistrationRequest request = request();
    assertThrows(
        CancellationException.class,
        () -> method().register(request, Monitor.of(Workers.SERIAL.cancelledWhen(() -> true))),
        "report progress, or loop through the monitor's workers");
  }

  private void solve(RegistrationRequest request, AffineTransform truth)
      throws RegistrationException {
    RegistrationResult result = method().register(request, Monitor.NONE);
    Transform found = request.model() == Model.DEFORMABLE ? result.field() : result.affine();
    assertEquals(
        0,
        Trials.fieldError(truth, found, request.fixed().grid()),
        tolerance(),
        "the mean error in voxels");
    if (request.model().compareTo(Model.AFFINE) < 0) {
      AffineTransform linear = result.affine();
      double scale = request.model() == Model.SIMILARITY ? Vectors.length(linear.column(0)) : 1;
      for (int row = 0; row < linear.dimension(); row++) {
        for (int column = 0; column <= row; column++) {
          double element =
              request.model() == Model.TRANSLATION
                  ? linear.linear(row, column)
                  : Vectors.dot(linear.column(row), linear.column(column));
          assertEquals(
              row == column ? scale * scale : 0,
              element,
              1e-6,
              "the transform is outside the " + request.model() + " model");
        }
      }
    }
  }

  private RegistrationRequest request() {
    MethodDescription description = method().description();
    return request(Collections.min(description.dimensions()), description.models().getFirst());
  }

  private static RegistrationRequest request(int dimension, Model model) {
    int[] lengths = new int[dimension];
    Arrays.fill(lengths, size(dimension));
    return Trials.request(head(dimension), Grid.of(lengths), shift(dimension), NOISE, model);
  }

  private static int size(int dimension) {
    return dimension == 2 ? 128 : dimension == 3 ? 48 : 24;
  }

  private static Phantom head(int dimension) {
    return Phantom.head(dimension, size(dimension), 1);
  }

  private static AffineTransform shift(int dimension) {
    return AffineTransform.translation(
        Arrays.copyOf(new double[] {2.3, -1.6, 1.2, 0.7}, dimension));
  }
}
