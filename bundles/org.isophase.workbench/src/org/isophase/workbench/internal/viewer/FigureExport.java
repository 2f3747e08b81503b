package org.isophase.workbench.internal.viewer;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.FileImageOutputStream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Font;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.ImageData;
import org.eclipse.swt.graphics.RGB;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Display;
import org.isophase.image.AffineTransform;
import org.isophase.report.view.Scene;
import org.isophase.report.view.Viewport;
import org.isophase.results.Output;
import org.isophase.workbench.internal.state.Microscopy;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.state.TileImages;
import org.isophase.workbench.internal.widgets.Dialogs;

/**
 * Writes the views as they stand in the window, as a picture at the size at which it is printed.
 */
public record FigureExport(OpenWork work, Tasks tasks) {
  private static final double PIXELS_PER_MILLIMETRE = 300 / 25.4;
  private static final List<Integer> WIDTHS = List.of(85, 180);
  private static final double LETTER_MILLIMETRES = 3;
  private static final int GAP = 8;

  /** One view, with its place in the figure. */
  private record Panel(SliceCanvas source, Scene scene, Viewport view, int left, int top) {}

  /** Asks for the width and the file, and writes it. */
  public void ask() {
    int choice =
        Dialogs.offer(
            "How wide will the figure be printed? It gets 300 dots to the inch.",
            List.of("&One column, 85 mm", "&Two columns, 180 mm"));
    if (choice >= 0) {
      Dialogs.save("Export a figure", "figure.png")
          .map(file -> file.toString().matches("(?is).*\\.png") ? file : Path.of(file + ".png"))
          .filter(Dialogs::mayWrite)
          .ifPresent(
              file -> export(file, (int) Math.round(WIDTHS.get(choice) * PIXELS_PER_MILLIMETRE)));
    }
  }

  private void export(Path file, int width) {
    List<Panel> panels = panels(width);
    // An image beyond memory is read as finely as the figure needs it.
    panels.forEach(panel -> work.viewing().sharpened(panel.scene, panel.view));
    List<TileImages> large = work.document().tiles();
    List<Path> inputs =
        work.document().sides().values().stream().map(side -> side.file().path()).toList();
    tasks.start(
        "Reading for the figure",
        true,
        session -> {
          large.forEach(tiles -> tiles.awaitRequested(session.workers()));
          return panels;
        },
        _ -> {
          BufferedImage figure = draw(panels, width);
          tasks.start(
              "Exporting",
              false,
              session -> {
                Output.replace(file, inputs, session, staged -> write(figure, staged));
                return "Exported to " + file + ".";
              },
              tasks::say);
        });
  }

  private List<Panel> panels(int width) {
    List<SliceCanvas> views =
        Stream.of(Display.getCurrent().getShells())
            .flatMap(FigureExport::views)
            .filter(view -> view.alone().isEmpty())
            .toList();
    int columns =
        (int) views.stream().map(view -> view.canvas().getLocation().x).distinct().count();
    int each = (width - GAP * (columns - 1)) / columns;
    double times = (double) each / views.getFirst().viewport().width();
    List<Viewport> dense = views.stream().map(view -> view.viewport().denser(times)).toList();
    // The black above and below the image would only waste paper.
    List<double[]> corners = work.document().ground().orElseThrow().grid().corners();
    var rows =
        dense.stream()
            .flatMapToDouble(view -> corners.stream().mapToDouble(corner -> view.pixel(corner)[1]))
            .summaryStatistics();
    int whole = dense.getFirst().height();
    int top = Math.clamp((long) rows.getMin() - GAP, 0, whole - 1);
    int height = Math.clamp((long) rows.getMax() + GAP, top + 1, whole) - top;
    List<Panel> panels = new ArrayList<>();
    for (int i = 0; i < views.size(); i++) {
      AffineTransform place =
          AffineTransform.translation(0, top, 0).then(dense.get(i).pixelToSpace());
      panels.add(
          new Panel(
              views.get(i),
              work.viewing().scene(views.get(i).isAfter()).orElseThrow(),
              new Viewport(place, each, height),
              i % columns * (each + GAP),
              i / columns * (height + GAP)));
    }
    return panels;
  }

  private static Stream<SliceCanvas> views(Control control) {
    if (control.getData() instanceof SliceCanvas view) {
      return Stream.of(view);
    }
    return control instanceof Composite parent
        ? Stream.of(parent.getChildren()).flatMap(FigureExport::views)
        : Stream.empty();
  }

  private BufferedImage draw(List<Panel> panels, int width) {
    Display display = Display.getCurrent();
    int height = panels.getLast().top + panels.getLast().view.height();
    Image sheet = new Image(display, width, height);
    int points =
        (int) Math.round(LETTER_MILLIMETRES * PIXELS_PER_MILLIMETRE * 72 / display.getDPI().y);
    Font font =
        new Font(display, display.getSystemFont().getFontData()[0].getName(), points, SWT.NORMAL);
    GC gc = new GC(sheet);
    try {
      gc.setFont(font);
      for (Panel panel : panels) {
        Image slice = new Image(display, panel.source.pixels(panel.scene, panel.view));
        gc.drawImage(slice, panel.left, panel.top);
        slice.dispose();
        gc.setForeground(display.getSystemColor(SWT.COLOR_WHITE));
        gc.setBackground(display.getSystemColor(SWT.COLOR_BLACK));
        gc.drawString(panel.source.caption(), panel.left + GAP, panel.top + GAP);
        ScaleBar.of(panel.view, Microscopy.unit(work.document().ground().orElseThrow()))
            .draw(gc, panel.left, panel.top + panel.view.height());
      }
      ImageData data = sheet.getImageData(100);
      var figure = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
      for (int i = 0; i < width * height; i++) {
        RGB colour = data.palette.getRGB(data.getPixel(i % width, i / width));
        figure.setRGB(i % width, i / width, colour.red << 16 | colour.green << 8 | colour.blue);
      }
      return figure;
    } finally {
      gc.dispose();
      font.dispose();
      sheet.dispose();
    }
  }

  /** The chunk pHYs tells layout programs the size. */
  private static void write(BufferedImage figure, Path file) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
    var metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(figure), null);
    var density = new IIOMetadataNode("pHYs");
    String perMetre = Long.toString(Math.round(1000 * PIXELS_PER_MILLIMETRE));
    density.setAttribute("pixelsPerUnitXAxis", perMetre);
    density.setAttribute("pixelsPerUnitYAxis", perMetre);
    density.setAttribute("unitSpecifier", "meter");
    var root = new IIOMetadataNode(metadata.getNativeMetadataFormatName());
    root.appendChild(density);
    metadata.mergeTree(metadata.getNativeMetadataFormatName(), root);
    try (var out = new FileImageOutputStream(file.toFile())) {
      writer.setOutput(out);
      writer.write(new IIOImage(figure, null, metadata));
    } finally {
      writer.dispose();
    }
  }
}
