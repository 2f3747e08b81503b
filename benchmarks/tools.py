"""Runs Isophase or a peer on one case, as a whole process that writes the registered image."""

from __future__ import annotations

import json
import os
import re
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from geometry import RAS_LPS, Mapping, Volume, linear, read_displacement, read_itk_text
from suites import Case

THREADS = str(os.cpu_count())
IMAGE = "registered.nii.gz"
ISOPHASE = os.environ.get("ISOPHASE", str(Path(__file__).resolve().parent.parent / "isophase"))


@dataclass(frozen=True)
class Run:
    mapping: Mapping
    seconds: float
    megabytes: float
    trusted: bool = True  # a tool that exits 0 and gives no verdict vouches for its result


def timed(command: list, out: Path, allowed: tuple[int, ...] = (0,)) -> tuple[float, float]:
    """Wall seconds and peak resident megabytes of a command."""
    peak, start = out / "peak.txt", time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", peak, *command], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=1800)
    seconds = time.perf_counter() - start
    if done.returncode not in allowed:
        raise RuntimeError(f"exit {done.returncode}: {done.stdout.strip()[-200:]}")
    return seconds, int(peak.read_text().split()[-1]) / 1024


def isophase(case: Case, out: Path, method: str = "auto") -> Run:
    result = out / "result"
    command = [ISOPHASE, "register", case.fixed, case.moving,
               "-o", result, "--model", case.model, "--method", method]
    cost = timed(command, out, allowed=(0, 3))
    mapping = (read_displacement(result / "displacement.nii.gz") if case.model == "deformable"
               else read_itk_text(result / "transform.tfm"))
    trusted = json.loads((result / "result.json").read_text())["verdict"] == "aligned"
    if trusted:
        check_image(case, mapping, result / IMAGE)
        check_folds(case, mapping)
    return Run(mapping, *cost, trusted)


def check_image(case: Case, mapping: Mapping, image: Path) -> None:
    """The registered image must be the moving one seen through the written transform."""
    registered, moving = Volume.read(image), Volume.read(case.moving)
    indices = np.random.default_rng(0).integers(0, registered.shape, (20000, 3))
    points = mapping(Volume.read(case.fixed).world(indices))
    where = linear(np.linalg.inv(moving.affine))(points)
    inside = np.all((where >= 1) & (where <= moving.shape - 2), axis=1)
    if inside.sum() < 1000:  # too little overlap to tell; the point error will show it
        return
    written = registered.data[tuple(indices[inside].T)]
    agreement = max(np.corrcoef(written, moving.sample(points[inside], order))[0, 1]
                    for order in (1, 3))
    if not agreement > 0.95:
        raise RuntimeError(f"{IMAGE} disagrees with the transform (r = {agreement:.3f})")


def check_folds(case: Case, mapping: Mapping) -> None:
    steps = [mapping(case.points + step) - mapping(case.points - step) for step in np.eye(3)]
    folds = int(np.sum(np.linalg.det(np.stack(steps, 1)) <= 0))
    if folds:
        raise RuntimeError(f"the transform folds at {folds} of {len(case.points)} points")


def elastix(case: Case, out: Path, variant: str = "") -> Run:
    """The settings of elastix's default parameter maps, started from the centres of gravity.

    The variant `ncc` uses correlation and no bending penalty: quicker, for equal contrasts.
    """
    common: dict[str, object] = dict(
        Registration="MultiResolutionRegistration", Metric="AdvancedMattesMutualInformation",
        FixedImagePyramid="FixedSmoothingImagePyramid", NumberOfResolutions=4,
        MovingImagePyramid="MovingSmoothingImagePyramid", Interpolator="LinearInterpolator",
        Optimizer="AdaptiveStochasticGradientDescent", MaximumNumberOfIterations=256,
        ImageSampler="RandomCoordinate", NumberOfSpatialSamples=2048,
        NewSamplesEveryIteration="true", MaximumNumberOfSamplingAttempts=8,
        AutomaticParameterEstimation="true", AutomaticScalesEstimation="true",
        AutomaticTransformInitializationMethod="CenterOfGravity", Resampler="DefaultResampler",
        ResampleInterpolator="FinalBSplineInterpolator", FinalBSplineInterpolationOrder=1,
        ResultImageFormat="nii.gz",
        HowToCombineTransforms="Compose", UseDirectionCosines="true")
    spline: dict[str, object] = dict(
        Transform="BSplineTransform", Registration="MultiMetricMultiResolutionRegistration",
        Metric=["AdvancedMattesMutualInformation", "TransformBendingEnergyPenalty"],
        Metric0Weight=1, Metric1Weight=1, FinalGridSpacingInPhysicalUnits=10,
        GridSpacingSchedule=[2.803, 1.988, 1.410, 1.0])
    if variant == "ncc":
        common["Metric"] = "AdvancedNormalizedCorrelation"
        spline = dict(Transform="BSplineTransform", FinalGridSpacingInPhysicalUnits=10,
                      MaximumNumberOfIterations=500)
    first = {"translation": "Translation", "rigid": "Euler"}.get(case.model, "Affine")
    stages: list[dict[str, object]] = [dict(Transform=f"{first}Transform")]
    stages += [spline] if case.model == "deformable" else []
    command = ["elastix", "-f", case.fixed, "-m", case.moving, "-out", out, "-threads", THREADS]
    for n, stage in enumerate(stages):
        settings = common | stage | dict(AutomaticTransformInitialization=str(n == 0).lower(),
                                         WriteResultImage=str(n == len(stages) - 1).lower())
        (out / f"stage{n}.txt").write_text("".join(
            f"({key} {json.dumps(value, separators=(' ', '')).strip('[]')})\n"
            for key, value in settings.items()))
        command += ["-p", out / f"stage{n}.txt"]
    cost = timed(command, out)

    def mapping(points: np.ndarray) -> np.ndarray:
        np.savetxt(out / "points.txt", points, header=f"point\n{len(points)}", comments="")
        timed(["transformix", "-def", out / "points.txt", "-out", out,
               "-tp", out / f"TransformParameters.{len(stages) - 1}.txt"], out)
        rows = re.findall(r"OutputPoint = \[(.*?)\]", (out / "outputpoints.txt").read_text())
        return np.array([row.split() for row in rows], float)

    return Run(mapping, *cost)


def plastimatch(case: Case, out: Path, variant: str = "") -> Run:
    """By mean squares in one contrast, and otherwise by mutual information.

    The variant `matched` is first given a moving scan with the fixed one's brightness, so that mean squares serve.
    """
    if variant == "matched":
        fixed, moving = Volume.read(case.fixed), Volume.read(case.moving)
        gain = fixed.data[fixed.data > 0].mean() / moving.data[moving.data > 0].mean()
        matched = Volume(gain * moving.data, moving.affine).write(out / "matched.nii.gz", np.float32)
        case = replace(case, moving=matched, same_contrast=True)
    metric = "mse" if case.same_contrast else "mi"
    model = "affine" if case.model == "deformable" else case.model
    stages = ["xform=align_center"] if model != "translation" else []
    optimiser = "versor" if model == "rigid" else "rsg"
    stages += [f"xform={model}\noptim={optimiser}\nmetric={metric}\nmax_its=100\nres_mm={mm} {mm} {mm}"
               for mm in (8, 4, 2)]
    result = f"xform_out={out}/transform.tfm"
    if case.model == "deformable":
        stages += [f"xform=bspline\nimpl=plastimatch\noptim=lbfgsb\nmetric={metric}\nmax_its=50\n"
                   f"regularization_lambda=0.005\ngrid_spac={g} {g} {g}\nres_mm={mm} {mm} {mm}"
                   for g, mm in ((60, 8), (30, 4), (15, 2))]
        result = f"xform_out={out}/spline.txt"
    (out / "job.txt").write_text(
        f"[GLOBAL]\nfixed={case.fixed}\nmoving={case.moving}\nimg_out={out / IMAGE}\n{result}\n"
        + "".join(f"[STAGE]\n{stage}\n" for stage in stages))
    cost = timed(["plastimatch", "register", out / "job.txt"], out)
    if case.model != "deformable":
        return Run(read_itk_text(out / "transform.tfm"), *cost)
    timed(["plastimatch", "xf-convert", "--input", out / "spline.txt", "--output-type", "vf",
           "--output", out / "field.nii"], out)
    return Run(read_displacement(out / "field.nii"), *cost)


def mrregister(case: Case, out: Path, _: str = "") -> Run:
    """MRtrix3's linear registration, as it comes."""
    model = case.model
    if model not in ("rigid", "affine"):
        raise ValueError(f"no {model} model is set up for mrregister")
    command = ["mrregister", case.moving, case.fixed, "-type", model, f"-{model}", out / "m.txt",
               "-transformed", out / IMAGE, "-nthreads", THREADS, "-quiet"]
    cost = timed(command, out)
    return Run(linear(RAS_LPS @ np.loadtxt(out / "m.txt") @ RAS_LPS), *cost)


def ants(case: Case, out: Path, variant: str = "") -> Run:
    """ANTs' own quick script; the variant `full` is its slower one, with local correlation."""
    script = "antsRegistrationSyN.sh" if variant == "full" else "antsRegistrationSyNQuick.sh"
    kind = {"translation": "t", "rigid": "r", "affine": "a", "deformable": "s"}[case.model]
    cost = timed([script, "-d", "3", "-f", case.fixed, "-m", case.moving, "-o", f"{out}/", "-t", kind,
                  "-n", THREADS, "-p", "f", "-e", "1"], out)
    timed(["ConvertTransformFile", "3", out / "0GenericAffine.mat", out / "affine.tfm"], out)
    affine = read_itk_text(out / "affine.tfm")
    if case.model != "deformable":
        return Run(affine, *cost)
    field = read_displacement(out / "1Warp.nii.gz")
    return Run(lambda points: affine(field(points)), *cost)


def niftyreg(case: Case, out: Path, variant: str = "") -> Run:
    """reg_aladin, then reg_f3d, as they come; the variant `lncc` compares by local correlation."""
    pair = ["-ref", case.fixed, "-flo", case.moving, "-res", out / IMAGE, "-omp", THREADS, "-voff"]
    rigid = ["-rigOnly"] if case.model in ("translation", "rigid") else []
    seconds, megabytes = timed(["reg_aladin", *pair, *rigid, "-aff", out / "m.txt"], out)
    if case.model != "deformable":
        return Run(linear(RAS_LPS @ np.loadtxt(out / "m.txt") @ RAS_LPS), seconds, megabytes)
    measure = ["--lncc", "-5"] if variant == "lncc" else []
    more = timed(["reg_f3d", *pair, *measure, "-aff", out / "m.txt", "-cpp", out / "grid.nii"], out)
    timed(["reg_transform", "-ref", case.fixed, "-disp", out / "grid.nii", out / "field.nii"], out)
    field = read_displacement(out / "field.nii")  # its vectors are RAS
    return Run(lambda points: points + (field(points) - points) * [-1, -1, 1],
               seconds + more[0], max(megabytes, more[1]))


def skimage(case: Case, out: Path, variant: str = "") -> Run:
    """phase_cross_correlation at 1/100 voxel; the variant `plain` leaves the whitening out."""
    script = f"""
import sys, nibabel as nib, numpy as np
from scipy import ndimage
from skimage.registration import phase_cross_correlation
fixed, moving = nib.load(sys.argv[1]), nib.load(sys.argv[2])
a, b = fixed.get_fdata(dtype='f4'), moving.get_fdata(dtype='f4')
shift = phase_cross_correlation(a, b, upsample_factor=100,
                                normalization={None if variant == "plain" else "phase"!r})[0]
nib.save(nib.Nifti1Image(ndimage.shift(b, shift, order=1), fixed.affine, fixed.header), sys.argv[3])
np.savetxt(sys.argv[4], shift)"""
    cost = timed(["/usr/bin/python3", "-c", script, case.fixed, case.moving, out / IMAGE,
                  out / "shift.txt"], out)
    shift = Volume.read(case.fixed).affine[:3, :3] @ np.loadtxt(out / "shift.txt")
    return Run(lambda points: points - shift, *cost)


TOOLS: dict[str, Callable[..., Run]] = {
    "isophase": isophase, "elastix": elastix, "plastimatch": plastimatch, "mrregister": mrregister,
    "ants": ants, "niftyreg": niftyreg, "skimage": skimage}
