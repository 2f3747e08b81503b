package org.isophase.method.auto.internal;

import org.isophase.api.RegistrationService;

/** The methods that the automatic one composes. */
record Toolbox(
    RegistrationService intensity,
    RegistrationService hosvd,
    RegistrationService axes,
    RegistrationService cpcm) {}
