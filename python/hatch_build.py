"""Puts the headless product and a Java runtime into the wheel.

ISOPHASE_INSTALLATION names a product that is built already. Otherwise the checkout builds its own.
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

CHECKOUT = Path(__file__).resolve().parent.parent


def installation() -> Path:
    if os.environ.get("ISOPHASE_INSTALLATION"):
        return Path(os.environ["ISOPHASE_INSTALLATION"])
    subprocess.run([CHECKOUT / "isophase", "--version"], check=True)
    return CHECKOUT / ".isophase" / (CHECKOUT / ".isophase/stamp").read_text().strip()


def link_runtime(product: Path) -> None:
    """Trims the JDK to the modules that the archive with Java has."""
    recipe = (CHECKOUT / "releng/org.isophase.packages/archives.xml").read_text()
    modules = re.findall(r'--add-modules ([\w.,]+)', recipe)[0]
    subprocess.run(["sh", "-ec", '. "$0"; find_java jlink; exec "$jdk/bin/jlink" "$@"', product / "lib/find-java.sh",
                    "--add-modules", modules, "--no-header-files", "--no-man-pages", "--generate-cds-archive",
                    "--output", product / "runtime"], check=True)
    for archive in product.glob("runtime/lib/server/classes_*.jsa"):
        archive.unlink()


class ProductHook(BuildHookInterface):
    scratch: Path | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        source = installation()
        self.scratch = Path(tempfile.mkdtemp())
        product = self.scratch / "product"
        # Start-up caches fit only the place where they were made, and the checkout's drop-ins are its user's.
        shutil.copytree(source, product, ignore=shutil.ignore_patterns(
            "workbench", "runtime", "dropins", "ready", "*.aot", "wiring-*"))
        link_runtime(product)
        build_data["force_include"][str(product)] = "isophase/product"
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self.scratch:
            shutil.rmtree(self.scratch)
