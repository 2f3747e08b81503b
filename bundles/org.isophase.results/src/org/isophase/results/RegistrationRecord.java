package org.isophase.results;

import java.util.List;
import java.util.Optional;
import org.isophase.engine.Alignment;
import org.isophase.engine.ImageFile;
import org.isophase.results.internal.Deformation;
import org.isophase.results.internal.DiceChange;
import org.isophase.results.internal.LandmarkError;

/** Everything that the summary and the page of a registration tell. */
record RegistrationRecord(
    PairFiles files,
    ImageFile fixed,
    ImageFile moving,
    Alignment found,
    Optional<Deformation> deformation,
    Optional<LandmarkError> landmarkError,
    Optional<DiceChange> dice,
    List<String> warnings) {}
