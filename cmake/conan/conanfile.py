"""The Conan 2 recipe: `conan create cmake/conan`. See docs/installing.md."""

import re
from pathlib import Path
from typing import Any

from conan import ConanFile
from conan.tools.build import check_min_cppstd
from conan.tools.cmake import CMake, CMakeDeps, CMakeToolchain, cmake_layout
from conan.tools.files import copy


class Runoff(ConanFile):  # type: ignore[misc]
    name = "runoff"
    description = "Stochastic claims reserving"
    license = "MIT"
    # Conan replaces these two with objects of its own.
    settings: Any = "os", "arch", "compiler", "build_type"
    options: Any = {"compiled": [True, False]}
    default_options = {"compiled": False}
    options_description = {"compiled": "Also build the static library runoff::compiled"}

    def set_version(self) -> None:
        project = (Path(self.recipe_folder).parents[1] / "CMakeLists.txt").read_text()
        self.version = re.findall(r"project\(\s*runoff\s+VERSION (\S+)", project)[0]

    def export_sources(self) -> None:
        root = Path(self.recipe_folder).parents[1]
        for pattern in ("CMakeLists.txt", "LICENSE", "cmake/*", "include/*"):
            copy(self, pattern, root, self.export_sources_folder, excludes=("build", "cmake/conan"))

    def configure(self) -> None:
        self.package_type = "static-library" if self.options.compiled else "header-library"
        self.options["boost"].header_only = True

    def requirements(self) -> None:
        self.requires("eigen/[>=3.4.0 <6]", transitive_headers=True)
        self.requires("boost/[>=1.74.0 <2]", transitive_headers=True)

    def validate(self) -> None:
        check_min_cppstd(self, 20)

    def package_id(self) -> None:
        if not self.info.options.compiled:
            self.info.clear()

    def layout(self) -> None:
        cmake_layout(self)

    def generate(self) -> None:
        toolchain = CMakeToolchain(self)
        toolchain.cache_variables["RUNOFF_BUILD_COMPILED"] = bool(self.options.compiled)
        toolchain.cache_variables["RUNOFF_BUILD_EXAMPLES"] = False
        toolchain.cache_variables["RUNOFF_BUILD_TESTS"] = False
        toolchain.cache_variables["RUNOFF_REVIEWS"] = False
        toolchain.generate()
        CMakeDeps(self).generate()

    def build(self) -> None:
        cmake = CMake(self)
        cmake.configure()
        cmake.build()

    def package(self) -> None:
        CMake(self).install()
        copy(self, "LICENSE", self.source_folder, Path(self.package_folder) / "licenses")

    def package_info(self) -> None:
        # CMake reads the package's own files, which find Eigen and Boost in Conan or in the system.
        self.cpp_info.set_property("cmake_find_mode", "none")
        self.cpp_info.builddirs = ["share/cmake/runoff"]
        self.cpp_info.bindirs = []
        if self.settings.os in ("Linux", "FreeBSD"):
            self.cpp_info.system_libs = ["pthread"]
        if self.options.compiled:
            self.cpp_info.libs = ["runoff_compiled"]
            self.cpp_info.defines = [
                "RUNOFF_COMPILED",
                "EIGEN_MAX_ALIGN_BYTES=64",
                "EIGEN_MAX_STATIC_ALIGN_BYTES=64",
            ]
        else:
            self.cpp_info.libdirs = []
