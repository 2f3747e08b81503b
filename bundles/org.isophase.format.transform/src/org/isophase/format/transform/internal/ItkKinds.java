package org.isophase.format.transform.internal;

import java.util.Arrays;
import java.util.Locale;
import org.isophase.image.AffineTransform;
import org.isophase.image.Rotations;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;

/** What the parameters of ITK's linear transform classes mean. Each is y = A·(x − c) + c + t. */
record ItkKinds(String kind, int dimension, double[] parameters, double[] fixed) {

  AffineTransform transform() {
    int n = dimension;
    double[] p = parameters;
    return switch (kind.toLowerCase(Locale.ROOT)) {
      case "identitytransform" -> AffineTransform.identity(n);
      case "translationtransform" -> AffineTransform.translation(counted(n, n));
      case "affinetransform",
          "matrixoffsettransformbase",
          "rigid3dtransform",
          "scalableaffinetransform",
          "fixedcenterofrotationaffinetransform" ->
          centred(
              AffineTransform.of(Arrays.copyOf(counted(n, n * n + n), n * n), new double[n]),
              n * n);
      case "scaletransform" -> centred(AffineTransform.scaling(counted(n, n)), n);
      case "euler2dtransform", "rigid2dtransform" -> centred(Rotations.of(counted(2, 3)[0]), 1);
      case "similarity2dtransform" ->
          centred(Rotations.of(counted(2, 4)[1]).then(AffineTransform.scaling(p[0], p[0])), 2);
      case "euler3dtransform" -> centred(euler(counted(3, 6)), 3);
      case "versortransform" -> centred(versor(counted(3, 3)), 3);
      case "versorrigid3dtransform" -> centred(versor(counted(3, 6)), 3);
      case "similarity3dtransform" ->
          centred(versor(counted(3, 7)).then(AffineTransform.scaling(p[6], p[6], p[6])), 3);
      case "scaleversor3dtransform" ->
          centred(added(versor(counted(3, 9)), p[6] - 1, 0, 0, 0, p[7] - 1, 0, 0, 0, p[8] - 1), 3);
      case "scaleskewversor3dtransform" ->
          centred(
              added(
                  versor(counted(3, 15)),
                  p[6] - 1,
                  p[9],
                  p[10],
                  p[11],
                  p[7] - 1,
                  p[12],
                  p[13],
                  p[14],
                  p[8] - 1),
              3);
      case "quaternionrigidtransform" ->
          centred(Rotations.ofQuaternion(counted(3, 7)[3], p[0], p[1], p[2]), 4);
      default ->
          throw new Damage(
              kind + " is not supported",
              "export it as an affine transform or a displacement field");
    };
  }

  private double[] counted(int wantedDimension, int count) {
    if (dimension != wantedDimension || parameters.length != count) {
      throw new Damage(
          kind
              + " needs "
              + count
              + " parameters in "
              + wantedDimension
              + " dimensions, and the file has "
              + parameters.length
              + " in "
              + dimension);
    }
    return parameters;
  }

  /** The translation starts at this parameter; classes without one end there. */
  private AffineTransform centred(AffineTransform linear, int translationAt) {
    if (fixed.length < dimension) {
      throw new Damage(
          kind
              + " needs a centre of "
              + dimension
              + " fixed parameters, and the file has "
              + fixed.length);
    }
    double[] centre = Arrays.copyOf(fixed, dimension);
    return linear.taking(
        centre,
        Vectors.plus(
            centre, Arrays.copyOfRange(parameters, translationAt, translationAt + dimension)));
  }

  /** Rz·Rx·Ry, or Rz·Ry·Rx if a fourth fixed parameter says so. */
  private AffineTransform euler(double[] angles) {
    AffineTransform x = Rotations.of(angles[0], 0, 0);
    AffineTransform y = Rotations.of(0, angles[1], 0);
    return (fixed.length > 3 && fixed[3] != 0 ? x.then(y) : y.then(x))
        .then(Rotations.of(0, 0, angles[2]));
  }

  /** These classes add their scales and skews to the rotation's matrix. */
  private static AffineTransform added(AffineTransform rotation, double... terms) {
    return AffineTransform.of(Vectors.plus(rotation.linear(), terms), new double[3]);
  }

  private static AffineTransform versor(double[] p) {
    return Rotations.ofQuaternion(
        Math.sqrt(Math.max(0, 1 - p[0] * p[0] - p[1] * p[1] - p[2] * p[2])), p[0], p[1], p[2]);
  }
}
