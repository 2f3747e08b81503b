package org.isophase.format.annotation.internal;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonIOException;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.GeometryFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.isophase.io.NamedFormat;
import org.osgi.service.component.annotations.Component;

/** QuPath's annotations and detections, in pixels from the picture's corner. */
@Component(name = "org.isophase.format.annotation.geojson")
public final class GeoJsonFormat extends NamedFormat implements GeometryFormat {
  private static final Pattern MARK =
      Pattern.compile(
          "\"type\"\\s*+:\\s*+\"(Feature(Collection)?|(Multi)?(Polygon|LineString)|GeometryCollection)\"");

  /** A parsed number takes about so many times the room of its text, and is held twice. */
  private static final int MEMORY_PER_BYTE = 24;

  /** Makes the service. */
  public GeoJsonFormat() {
    super("GeoJSON", List.of("geojson"), ".geojson", ".json");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    String text = TextFile.decode(head).stripLeading();
    return (text.startsWith("{") || text.startsWith("[")) && MARK.matcher(text).find();
  }

  @Override
  public Geometry read(Path file, FormatContext context) throws InputException, IOException {
    context.checkSize(file, Files.size(file), MEMORY_PER_BYTE, PixelType.UINT8);
    String text = TextFile.read(file, context);
    return Damage.guard(
        file,
        () -> {
          try {
            var document = new GeoJson(JsonParser.parseString(text));
            Damage.unless(
                document.size() > 0 || MARK.matcher(text).find() || text.strip().equals("[]"),
                "it is not GeoJSON, whatever its name says");
            return document;
          } catch (JsonParseException _) {
            throw new Damage("it is not JSON, or it is cut off");
          }
        });
  }

  @Override
  public boolean canWrite(Geometry geometry) {
    return geometry instanceof GeoJson;
  }

  @Override
  public void write(Geometry geometry, Path file, FormatContext context) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      new GsonBuilder()
          .serializeNulls()
          .disableHtmlEscaping()
          .create()
          .toJson(((GeoJson) geometry).root(), out);
      out.write('\n');
    } catch (JsonIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
