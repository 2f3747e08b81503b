package org.isophase.format.tiff.internal;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.io.Damage;
import org.isophase.io.HeaderFields;
import org.isophase.io.Numbers;
import org.isophase.io.Spreadsheet;
import org.isophase.io.Units;

/** What OME's XML says of the images of a set of files. */
final class OmeXml {
  private final HeaderFields root = new HeaderFields();
  private final List<Entry> images = new ArrayList<>();
  private final Map<String, String> wells = new HashMap<>();
  private String well = "";
  private boolean folded;

  /**
   * One image.
   *
   * @param pixels the attributes of the image, its pixels and its first channel
   * @param blocks those of each run of pages, with its file's name and UUID
   * @param places those of the first planes, and of the stage
   * @param looks of its channels
   */
  record Entry(
      HeaderFields pixels,
      List<HeaderFields> blocks,
      List<HeaderFields> places,
      List<ChannelLook> looks,
      HeaderFields extras) {}

  private OmeXml() {}

  static boolean describes(String description) {
    return description.contains("openmicroscopy.org")
        && description.stripLeading().startsWith("<")
        && description.contains("OME");
  }

  static OmeXml parse(String description) {
    OmeXml ome = new OmeXml();
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    // The JDK's parser prints to the terminal when it meets a broken document type.
    Damage.unless(!description.contains("<!DOCTYPE"), "its OME-XML has a document type");
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(description.strip()));
      for (boolean inImage = false; xml.hasNext(); ) {
        int event = xml.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
          inImage |= xml.getLocalName().equals("Image");
          ome.note(xml, inImage);
        } else if (event == XMLStreamConstants.END_ELEMENT) {
          inImage &= !xml.getLocalName().equals("Image");
        }
      }
    } catch (XMLStreamException _) {
      throw new Damage("its OME-XML is not well formed");
    }
    return ome;
  }

  /** The description of an image whose pages are in a stack's order. */
  static String of(Image image, LargeGrid grid, int samples, String extras) {
    StringBuilder sizes = new StringBuilder();
    for (int axis = 0; axis < 3; axis++) {
      sizes.append(" Size" + "XYZ".charAt(axis) + "=\"" + grid.region().length(axis) + "\"");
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
            .mapToObj(i -> channel(image, i, samples))
            .collect(Collectors.joining())
        + "<TiffData IFD=\"0\" PlaneCount=\""
        + image.planes().size() / samples * grid.region().length(2)
        + "\"/></Pixels></Image></OME>";
  }

  private static String channel(Image image, int index, int samples) {
    StringBuilder text = new StringBuilder("<Channel ID=\"Channel:0:" + index + "\"");
    if (samples == 1 && !image.looks().isEmpty()) {
      ChannelLook look = image.looks().get(index);
      if (!look.name().isEmpty()) {
        text.append(" Name=\"" + escaped(look.name()) + "\"");
      }
      look.colour().ifPresent(colour -> text.append(" Color=\"" + (colour << 8 | 0xff) + "\""));
      look.excitation()
          .ifPresent(
              nm -> text.append(" ExcitationWavelength=\"" + Numbers.spelled("", nm) + "\""));
      look.emission()
          .ifPresent(nm -> text.append(" EmissionWavelength=\"" + Numbers.spelled("", nm) + "\""));
      image
          .field(TiffMetadata.CHANNEL + look.name())
          .ifPresent(further -> text.append(" " + further));
    }
    return text + " SamplesPerPixel=\"" + samples + "\"/>";
  }

  /** In ASCII, as TIFF demands, and without the characters that XML forbids. */
  private static String escaped(String name) {
    return name.replaceAll("[\\p{Cc}\\p{Cs}\\p{Cn}]", " ")
        .codePoints()
        .mapToObj(c -> c > '~' || "<>&\"".indexOf(c) >= 0 ? "&#" + c + ";" : Character.toString(c))
        .collect(Collectors.joining());
  }

  /** A colour is an integer whose bytes are red, green, blue and opacity. */
  private static ChannelLook look(HeaderFields channel) {
    String colour = channel.word("Color");
    return new ChannelLook(
        channel.find("Name").orElse(""),
        colour.matches("-?\\d{1,10}")
            ? OptionalInt.of((int) Long.parseLong(colour) >>> 8)
            : OptionalInt.empty(),
        Optional.empty(),
        nanometres(channel, "ExcitationWavelength"),
        nanometres(channel, "EmissionWavelength"));
  }

  private static OptionalDouble nanometres(HeaderFields channel, String name) {
    double length =
        Spreadsheet.number(channel.word(name))
            * (Units.millimetres(channel.word(name + "Unit")).orElse(1e-6) / 1e-6);
    return length > 0 ? OptionalDouble.of(length) : OptionalDouble.empty();
  }

  /** The attributes that stay true of a channel wherever it is moved. */
  private static String further(HeaderFields channel) {
    return Stream.of(
            "Fluor",
            "IlluminationType",
            "AcquisitionMode",
            "ContrastMethod",
            "PinholeSize",
            "PinholeSizeUnit",
            "NDFilter")
        .flatMap(
            name -> channel.find(name).map(value -> name + "=\"" + escaped(value) + "\"").stream())
        .collect(Collectors.joining(" "));
  }

  List<Entry> images() {
    return images;
  }

  /** The well of a plate in which an image lies; empty if there is none. */
  String well(Entry image) {
    return wells.getOrDefault(image.pixels.word("ImageID"), "");
  }

  /** The UUID of the file that holds this text; empty if it has none. */
  String uuid() {
    return root.word("UUID");
  }

  /** The file with the description of the set, if this text only points to it. */
  Optional<String> master() {
    return root.find("MetadataFile");
  }

  /** Whether further axes, such as angles or lifetimes, are folded into Z, C or T. */
  boolean isFolded() {
    return folded;
  }

  private void note(XMLStreamReader xml, boolean inImage) throws XMLStreamException {
    String name = xml.getLocalName();
    folded |= name.startsWith("ModuloAlong");
    if (name.equals("OME")) {
      attributes(xml, root);
    } else if (name.equals("BinaryOnly")) {
      root.put("MetadataFile", attributes(xml, new HeaderFields()).text("MetadataFile"));
    } else if (name.equals("Well")) {
      HeaderFields place = attributes(xml, new HeaderFields());
      int row = (int) Math.clamp(place.number("Row", 0), 0, 675);
      well =
          String.format(
              Locale.ROOT,
              "%s%c%02.0f",
              row < 26 ? "" : Character.toString('A' + row / 26 - 1),
              'A' + row % 26,
              place.number("Column", 0) + 1);
    } else if (name.equals("ImageRef") && !well.isEmpty()) {
      wells.putIfAbsent(attributes(xml, new HeaderFields()).word("ID"), well);
    } else if (name.equals("Image")) {
      images.add(
          new Entry(
              new HeaderFields(),
              new ArrayList<>(),
              new ArrayList<>(),
              new ArrayList<>(),
              new HeaderFields()));
      images
          .getLast()
          .pixels
          .put("Name", Objects.requireNonNullElse(xml.getAttributeValue(null, "Name"), ""));
      images.getLast().pixels.put("ImageID", attributes(xml, new HeaderFields()).word("ID"));
    } else if (inImage) {
      note(xml, images.getLast());
    }
  }

  private static void note(XMLStreamReader xml, Entry image) throws XMLStreamException {
    switch (xml.getLocalName()) {
      case "Pixels" -> attributes(xml, image.pixels);
      case "Channel" -> {
        attributes(xml, image.pixels);
        HeaderFields channel = attributes(xml, new HeaderFields());
        image.extras.put(TiffMetadata.CHANNEL + image.looks.size(), further(channel));
        image.looks.add(look(channel));
      }
      case "TiffData" -> image.blocks.add(attributes(xml, new HeaderFields()));
      case "UUID" -> {
        Damage.unless(!image.blocks.isEmpty(), "its OME-XML names a file outside a run of pages");
        attributes(xml, image.blocks.getLast()).put("UUID", xml.getElementText());
      }
      case "Plane", "StageLabel" -> {
        HeaderFields place = attributes(xml, new HeaderFields());
        // Steps in depth and time show along the two edges.
        if (place.number("TheC", 0) == 0
            && place.number("TheZ", 0) * place.number("TheT", 0) == 0) {
          image.places.add(place);
        }
      }
      case "Description" ->
          xml.getElementText()
              .lines()
              .filter(line -> line.startsWith("isophase_"))
              .forEach(line -> image.extras.putLine(line, '='));
      default -> {}
    }
  }

  /** Adds those that are not there yet. */
  private static HeaderFields attributes(XMLStreamReader xml, HeaderFields fields) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (fields.find(xml.getAttributeLocalName(i)).isEmpty()) {
        fields.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
      }
    }
    return fields;
  }
}
