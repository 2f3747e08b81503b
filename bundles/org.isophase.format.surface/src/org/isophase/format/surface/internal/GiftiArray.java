package org.isophase.format.surface.internal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.isophase.io.Numbers;
import org.w3c.dom.Element;

/** One array of a GIFTI file with three numbers in each row. */
record GiftiArray(Element element) {
  /** The elements of a name below another, in their order. */
  static List<Element> all(Element parent, String name) {
    var found = parent.getElementsByTagName(name);
    return IntStream.range(0, found.getLength()).mapToObj(i -> (Element) found.item(i)).toList();
  }

  /** The text of the first element of a name below another; empty if there is none. */
  static String text(Element parent, String name) {
    return all(parent, name).stream()
        .findFirst()
        .map(one -> one.getTextContent().strip())
        .orElse("");
  }

  /** The first array with an intent. */
  static Optional<GiftiArray> find(Element root, String intent) {
    return all(root, "DataArray").stream()
        .filter(array -> array.getAttribute("Intent").equals("NIFTI_INTENT_" + intent))
        .findFirst()
        .map(GiftiArray::new);
  }

  /** The numbers, row by row. */
  double[] read() throws IOException {
    Damage.unless(element.getAttribute("Dim1").equals("3"), "an array does not have three columns");
    double count = 3 * Numbers.one(element.getAttribute("Dim0"));
    Damage.unless(
        count >= 0 && count < Runtime.getRuntime().maxMemory() / 64.0 && count < 1 << 27,
        "it claims more vertices than fit into memory");
    PixelType type = PixelType.valueOf(element.getAttribute("DataType").replace("NIFTI_TYPE_", ""));
    String data = text(element, "Data");
    String encoding = element.getAttribute("Encoding");
    var in =
        new MeshInput(
            switch (encoding) {
              case "ASCII" -> data.getBytes(StandardCharsets.ISO_8859_1);
              case "Base64Binary" -> Base64.getMimeDecoder().decode(data);
              case "GZipBase64Binary" ->
                  inflated(Base64.getMimeDecoder().decode(data), (int) count * type.bytes());
              default ->
                  throw new Damage("its vertices lie in another file", "save it as one file");
            });
    if (!encoding.equals("ASCII")) {
      in.useBinary(
          element.getAttribute("Endian").equals("BigEndian")
              ? ByteOrder.BIG_ENDIAN
              : ByteOrder.LITTLE_ENDIAN);
    }
    double[] values = in.numbers(type, count);
    return element.getAttribute("ArrayIndexingOrder").equals("ColumnMajorOrder")
        ? IntStream.range(0, values.length)
            .mapToDouble(i -> values[i % 3 * (values.length / 3) + i / 3])
            .toArray()
        : values;
  }

  /** Replaces the numbers. */
  void write(PixelType type, double[] values) throws IOException {
    var bytes = new ByteArrayOutputStream();
    var deflater = new Deflater(Deflater.BEST_SPEED);
    try (deflater;
        var out = new MeshOutput(new DeflaterOutputStream(bytes, deflater))) {
      out.useBinary(ByteOrder.LITTLE_ENDIAN);
      for (double value : values) {
        out.number(type, value);
      }
    }
    Map.of(
            "DataType", "NIFTI_TYPE_" + type.name(),
            "ArrayIndexingOrder", "RowMajorOrder",
            "Dimensionality", "2",
            "Dim0", Integer.toString(values.length / 3),
            "Dim1", "3",
            "Encoding", "GZipBase64Binary",
            "Endian", "LittleEndian")
        .forEach(element::setAttribute);
    all(element, "Data")
        .get(0)
        .setTextContent(Base64.getEncoder().encodeToString(bytes.toByteArray()));
  }

  /** Despite its name, the encoding is zlib's. */
  private static byte[] inflated(byte[] packed, int length) throws IOException {
    try (var in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      return in.readNBytes(length);
    }
  }
}
