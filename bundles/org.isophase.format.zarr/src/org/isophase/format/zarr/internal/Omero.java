package org.isophase.format.zarr.internal;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.io.Damage;

/** The member in which a store names its channels and says how to show them. */
final class Omero {
  static final String MEMBER = "omero";

  /** Named as in OME's XML, since the specification has no member for them. */
  private static final String EXCITATION = "excitationWavelength";

  private static final String EMISSION = "emissionWavelength";
  private static final int WHITE = 0xffffff;

  private Omero() {}

  /** None if the member is missing or not valid, which is no reason to refuse an image. */
  static List<ChannelLook> read(Node omero) {
    try {
      return omero.get("channels").items().stream().map(Omero::look).toList();
    } catch (Damage _) {
      return List.of();
    }
  }

  private static ChannelLook look(Node channel) {
    String colour = channel.get("color").text("");
    return new ChannelLook(
        channel.get("label").text(""),
        colour.matches("\\p{XDigit}{6}")
            ? OptionalInt.of(HexFormat.fromHexDigits(colour))
            : OptionalInt.empty(),
        Optional.of(channel.get("window"))
            .filter(window -> window.get("start").exists() && window.get("end").exists())
            .map(
                window ->
                    new ChannelLook.Window(
                        window.get("start").number(), window.get("end").number())),
        wavelength(channel.get(EXCITATION)),
        wavelength(channel.get(EMISSION)));
  }

  private static OptionalDouble wavelength(Node nanometres) {
    return nanometres.exists() ? OptionalDouble.of(nanometres.number()) : OptionalDouble.empty();
  }

  /** The specification demands a colour and a window, so white and the type's range stand in. */
  static JsonObject describe(Image kind) {
    PixelType type = kind.type();
    var range =
        type.isInteger()
            ? new ChannelLook.Window(type.minimum(), type.maximum())
            : new ChannelLook.Window(0, 1);
    JsonArray channels = new JsonArray();
    for (ChannelLook look : kind.looks()) {
      ChannelLook.Window shown = look.window().orElse(range);
      JsonObject window = new JsonObject();
      window.addProperty("min", Math.min(range.start(), shown.start()));
      window.addProperty("max", Math.max(range.end(), shown.end()));
      window.addProperty("start", shown.start());
      window.addProperty("end", shown.end());
      JsonObject channel = new JsonObject();
      channel.addProperty("label", look.name());
      channel.addProperty("color", String.format(Locale.ROOT, "%06X", look.colour().orElse(WHITE)));
      channel.addProperty("active", true);
      channel.add("window", window);
      look.excitation().ifPresent(nm -> channel.addProperty(EXCITATION, nm));
      look.emission().ifPresent(nm -> channel.addProperty(EMISSION, nm));
      channels.add(channel);
    }
    JsonObject omero = new JsonObject();
    omero.add("channels", channels);
    return omero;
  }
}
