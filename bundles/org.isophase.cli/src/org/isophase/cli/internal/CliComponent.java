package org.isophase.cli.internal;

import java.util.List;
import java.util.function.ToIntFunction;
import org.isophase.api.RegistrationService;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.TransformFormat;
import org.isophase.jobs.Desktop;
import org.isophase.jobs.Formats;
import org.isophase.jobs.Methods;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;

/**
 * Gathers the installed services. The launcher, which is outside the framework, finds it under a
 * type of the JDK.
 */
@Component(name = "org.isophase.cli", property = "isophase.command=main")
public final class CliComponent implements ToIntFunction<String[]> {
  private final Methods methods;
  private final Formats formats;
  private final List<Desktop> desktops;

  /** Called by Declarative Services. */
  @Activate
  public CliComponent(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) List<RegistrationService> methods,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) List<ImageFormat> imageFormats,
      @Reference(policyOption = ReferencePolicyOption.GREEDY)
          List<TransformFormat> transformFormats,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) List<PointFormat> pointFormats,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) List<Desktop> desktops) {
    this.desktops = desktops;
    // The service that was registered first comes last in these lists.
    this.methods = new Methods(methods.reversed());
    this.formats =
        new Formats(imageFormats.reversed(), transformFormats.reversed(), pointFormats.reversed());
  }

  @Override
  public int applyAsInt(String @Nullable [] arguments) {
    return new Isophase(methods, formats, desktops)
        .execute(arguments == null ? new String[0] : arguments);
  }
}
