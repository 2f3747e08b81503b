package org.isophase.format.surface.internal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UnsupportedEncodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.isophase.api.format.GeometryFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.PixelType;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;
import org.isophase.io.Numbers;
import org.isophase.io.Space;
import org.isophase.tensor.Workers;
import org.osgi.service.component.annotations.Component;
import org.w3c.dom.Element;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * GIFTI's surfaces, which are in RAS. Maps in other files count their vertices, so none is added.
 */
@Component(name = "org.isophase.format.surface.gifti", service = GeometryFormat.class)
public final class GiftiFormat extends MeshFormat {
  private static final String DOCUMENT = "gii.document";
  private static final String SCANNER = "NIFTI_XFORM_SCANNER_ANAT";
  private static final String UNKNOWN = "NIFTI_XFORM_UNKNOWN";
  private static final String IDENTITY = "1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1";
  private static final String BLANK =
      """
      <GIFTI Version="1.0" NumberOfDataArrays="2">
      <DataArray Intent="NIFTI_INTENT_POINTSET"><CoordinateSystemTransformMatrix>
      <DataSpace>SPACE</DataSpace><TransformedSpace>SPACE</TransformedSpace><MatrixData>MATRIX</MatrixData>
      </CoordinateSystemTransformMatrix><Data/></DataArray>
      <DataArray Intent="NIFTI_INTENT_TRIANGLE"><Data/></DataArray>
      </GIFTI>
      """
          .replace("SPACE", SCANNER)
          .replace("MATRIX", IDENTITY);

  /** Makes the service. */
  public GiftiFormat() {
    super("GIFTI", ".gii");
  }

  @Override
  boolean starts(Path file, String head) {
    return head.contains("<GIFTI") && head.indexOf('<') < 4;
  }

  @Override
  Mesh decode(MeshInput in) throws IOException {
    in.seek(in.remaining());
    String document = in.since(0);
    Element root = parse(document);
    GiftiArray vertices =
        GiftiArray.find(root, "POINTSET")
            .orElseThrow(
                () ->
                    new Damage(
                        "it holds values on a surface, and no vertices",
                        "move the surface; these values stay as they are"));
    double[] points = vertices.read();
    AffineTransform toScanner = toScanner(root, vertices.element());
    for (int at = 0; at < points.length; at += 3) {
      System.arraycopy(toScanner.apply(Arrays.copyOfRange(points, at, at + 3)), 0, points, at, 3);
    }
    var cells = new MeshCells.Builder();
    if (GiftiArray.find(root, "TRIANGLE").orElse(null) instanceof GiftiArray triangles) {
      double[] corners = triangles.read();
      for (int corner = 0; corner < corners.length; corner++) {
        if (corner % 3 == 0) {
          cells.start(MeshCells.POLYGON);
        }
        cells.add((int) corners[corner]);
      }
    }
    List<Attribute> vectors = new ArrayList<>();
    if (GiftiArray.find(root, "VECTOR").orElse(null) instanceof GiftiArray array) {
      double[] values = array.read();
      boolean normals =
          array.element().getTextContent().toLowerCase(Locale.ROOT).contains("normal");
      vectors.add(
          Attribute.ofTriples(
                  "vectors", normals ? Attribute.Role.NORMAL : Attribute.Role.VECTOR, values)
              .turned(_ -> toScanner, Workers.SERIAL));
    }
    return new Mesh(
        Attribute.ofTriples("", Attribute.Role.PLAIN, points),
        cells.build(),
        vectors,
        List.of(),
        List.of(),
        Optional.of(Space.RAS),
        Map.of(DOCUMENT, document, Mesh.FIXED_VERTICES, ""));
  }

  /**
   * Vertices in no stated space go through the file's matrix. FreeSurfer's lie about the middle of
   * their volume, and its older matrices lead to Talairach's space, so its offset is taken there.
   */
  private static AffineTransform toScanner(Element root, Element vertices) {
    String space = GiftiArray.text(vertices, "DataSpace");
    if (!space.isEmpty() && !space.equals(UNKNOWN)) {
      return Mesh.LPS;
    }
    double[] centre = new double[3];
    for (Element entry : GiftiArray.all(root, "MD")) {
      int axis =
          List.of("VolGeomC_R", "VolGeomC_A", "VolGeomC_S").indexOf(GiftiArray.text(entry, "Name"));
      if (axis >= 0) {
        centre[axis] = Numbers.one(GiftiArray.text(entry, "Value"));
      }
    }
    String matrix = GiftiArray.text(vertices, "MatrixData");
    if (matrix.isEmpty()
        || Vectors.length(centre) > 0
            && !GiftiArray.text(vertices, "TransformedSpace").equals(SCANNER)) {
      return AffineTransform.translation(centre);
    }
    return AffineTransform.ofRows(3, Numbers.of(matrix.replaceAll("\\s+", " "), 16, "its matrix"));
  }

  @Override
  boolean holds(Mesh mesh) {
    return mesh.space().isPresent() && mesh.cells().all(mesh.cells()::isFace);
  }

  @Override
  void encode(Mesh given, MeshOutput out) throws IOException {
    Mesh mesh = given.inRas();
    Element root = parse(mesh.notes().getOrDefault(DOCUMENT, BLANK));
    GiftiArray vertices = GiftiArray.find(root, "POINTSET").orElseThrow();
    vertices.write(PixelType.FLOAT32, mesh.points().values());
    placeInScanner(root, vertices.element());
    if (GiftiArray.find(root, "TRIANGLE").orElse(null) instanceof GiftiArray triangles) {
      MeshCells cells = mesh.cells();
      triangles.write(
          PixelType.INT32,
          IntStream.range(0, cells.size())
              .flatMap(
                  cell ->
                      IntStream.range(0, cells.length(cell) - 2)
                          .flatMap(k -> Arrays.stream(cells.triangle(cell, k))))
              .mapToDouble(corner -> cells.vertices()[corner])
              .toArray());
    }
    if (GiftiArray.find(root, "VECTOR").orElse(null) instanceof GiftiArray vectors) {
      vectors.write(PixelType.FLOAT32, mesh.ofPoints().getFirst().values());
    }
    var bytes = new ByteArrayOutputStream();
    try {
      TransformerFactory.newDefaultInstance()
          .newTransformer()
          .transform(new DOMSource(root), new StreamResult(bytes));
    } catch (TransformerException e) {
      throw new IOException(e);
    }
    out.text(bytes.toString(StandardCharsets.ISO_8859_1));
  }

  /** The old matrices and the old volume no longer describe the vertices. */
  private static void placeInScanner(Element root, Element vertices) {
    Map.of("DataSpace", SCANNER, "TransformedSpace", SCANNER, "MatrixData", IDENTITY)
        .forEach(
            (name, text) ->
                GiftiArray.all(vertices, name).forEach(one -> one.setTextContent(text)));
    for (Element entry : GiftiArray.all(root, "MD")) {
      if (GiftiArray.text(entry, "Name").startsWith("VolGeom")) {
        entry.getParentNode().removeChild(entry);
      }
    }
  }

  /** Files name their DTD by its address, which is never fetched. */
  private static Element parse(String document) throws IOException {
    try {
      var factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      var parser = factory.newDocumentBuilder();
      parser.setErrorHandler(new DefaultHandler());
      return parser
          .parse(new ByteArrayInputStream(document.getBytes(StandardCharsets.ISO_8859_1)))
          .getDocumentElement();
    } catch (SAXException | ParserConfigurationException | UnsupportedEncodingException _) {
      throw new Damage("it is not XML, or it is cut off");
    }
  }
}
