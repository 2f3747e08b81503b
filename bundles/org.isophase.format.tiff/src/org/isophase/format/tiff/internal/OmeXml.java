package org.isophase.format.tiff.internal;

import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.isophase.api.format.FormatContext;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.io.Damage;
import org.isophase.io.Fields;
import org.isophase.io.Numbers;
import org.isophase.io.Units;

/** The first image of an OME-TIFF's description. */
final class OmeXml {
  private final Fields pixels = new Fields();
  private final Fields extras = new Fields();
  private final List<Fields> blocks = new ArrayList<>();
  private final Set<String> files = new HashSet<>();
  private int images;

  private OmeXml() {}

  static boolean describes(String description) {
    return description.contains("openmicroscopy.org") && description.stripLeading().startsWith("<");
  }

  static Stack read(String description, int samples, Path file, FormatContext context) {
    OmeXml ome = new OmeXml();
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    // The JDK's parser prints to the terminal when it meets a broken document type.
    Damage.unless(!description.contains("<!DOCTYPE"), "its OME-XML has a document type");
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(description.strip()));
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamConstants.START_ELEMENT) {
          ome.note(xml);
        }
      }
    } catch (XMLStreamException _) {
      throw new Damage("its OME-XML is not well formed");
    }
    if (ome.files.size() > 1 || ome.images == 0) {
      throw new Damage(
          "it is one part of an OME-TIFF in several files", "join them with bfconvert or Fiji");
    }
    if (ome.images > 1) {
      context.warn(file, "the first of its " + ome.images + " images is read");
    }
    return ome.stack(samples);
  }

  /** The description of an image whose pages are in a stack's order. */
  static String of(Image image, int samples, String extras) {
    Grid grid = image.grid();
    StringBuilder sizes = new StringBuilder();
    for (int axis = 0; axis < 3; axis++) {
      sizes.append(" Size" + "XYZ".charAt(axis) + "=\"" + grid.shape().length(axis) + "\"");
      if (image.isPhysical() && axis < grid.dimension()) {
        sizes.append(
            " PhysicalSize"
                + "XYZ".charAt(axis)
                + "=\""
                + Numbers.spelled("", 1000 * grid.spacing(axis))
                + "\"");
      }
    }
    String type =
        image.type().isInteger()
            ? image.type().toString()
            : image.type().bytes() == 4 ? "float" : "double";
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?><OME"
        + " xmlns=\"http://www.openmicroscopy.org/Schemas/OME/2016-06\""
        + " Creator=\"Isophase\"><Image ID=\"Image:0\"><Description>"
        + extras
        + "</Description><Pixels ID=\"Pixels:0\" DimensionOrder=\"XYCZT\" BigEndian=\"false\""
        + " Type=\""
        + type
        + "\""
        + sizes
        + " SizeC=\""
        + image.channelCount()
        + "\" SizeT=\""
        + image.frames()
        + "\" TimeIncrement=\""
        + Numbers.spelled("", image.frameSeconds())
        + "\">"
        + IntStream.range(0, image.channelCount() / samples)
            .mapToObj(
                i -> "<Channel ID=\"Channel:0:" + i + "\" SamplesPerPixel=\"" + samples + "\"/>")
            .collect(Collectors.joining())
        + "<TiffData IFD=\"0\" PlaneCount=\""
        + image.planes().size() / samples * grid.shape().length(2)
        + "\"/></Pixels></Image></OME>";
  }

  private void note(XMLStreamReader xml) throws XMLStreamException {
    images += xml.getLocalName().equals("Image") ? 1 : 0;
    switch (images == 1 ? xml.getLocalName() : "") {
      case "Pixels" -> attributes(xml, pixels);
      case "TiffData" -> blocks.add(attributes(xml, new Fields()));
      case "UUID" -> files.add(xml.getElementText());
      case "Description" ->
          xml.getElementText()
              .lines()
              .filter(line -> line.startsWith("isophase_"))
              .forEach(line -> extras.putLine(line, '='));
      default -> {}
    }
  }

  private static Fields attributes(XMLStreamReader xml, Fields fields) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      fields.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
    }
    return fields;
  }

  private Stack stack(int samples) {
    int[] sizes = {
      Math.max(1, pixels.count("SizeC") / samples), pixels.count("SizeZ"), pixels.count("SizeT")
    };
    int count = Stack.planes(sizes[0], sizes[1], sizes[2]);
    String order = pixels.word("DimensionOrder");
    Damage.unless(
        order.matches("xy(czt|ctz|zct|ztc|tcz|tzc)"), "its OME-XML has no order of dimensions");
    int[] strides = new int[3];
    for (int place = 2, stride = 1; place < 5; place++) {
      int axis = "czt".indexOf(order.charAt(place));
      strides[axis] = stride;
      stride *= sizes[axis];
    }
    int[] stored = new int[count];
    Arrays.setAll(stored, plane -> blocks.isEmpty() ? plane : -1);
    long listed = 0;
    for (Fields block : blocks) {
      int first =
          (int)
              (block.number("FirstC", 0) * strides[0]
                  + block.number("FirstZ", 0) * strides[1]
                  + block.number("FirstT", 0) * strides[2]);
      int planes =
          (int)
              Math.min(
                  count - first,
                  block.number("PlaneCount", block.find("IFD").isPresent() ? 1 : count));
      listed += Math.max(0, planes);
      Damage.unless(listed <= 2L * count, "its OME-XML lists planes over and over");
      int page = (int) block.number("IFD", 0);
      for (int i = 0; i < planes; i++) {
        stored[first + i] = page + i;
      }
    }
    int[] pages = new int[count];
    Arrays.setAll(
        pages,
        i ->
            stored[
                i % sizes[0] * strides[0]
                    + i / sizes[0] % sizes[1] * strides[1]
                    + i / sizes[0] / sizes[1] * strides[2]]);
    Optional<double[]> spacings =
        pixels
            .find("PhysicalSizeX")
            .map(_ -> Stream.of("X", "Y", "Z").mapToDouble(this::spacing).toArray());
    return new Stack(
        sizes[0],
        sizes[1],
        sizes[2],
        pages,
        spacings,
        pixels.number("TimeIncrement", 1) * Units.seconds(pixels.word("TimeIncrementUnit")),
        extras);
  }

  /** OME's default unit is the micrometre. */
  private double spacing(String axis) {
    String name = "PhysicalSize" + (pixels.number("PhysicalSize" + axis, 0) > 0 ? axis : "X");
    return pixels.number(name, 1) * Units.millimetres(pixels.word(name + "Unit")).orElse(1e-3);
  }
}
