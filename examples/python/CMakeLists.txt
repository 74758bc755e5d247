# The Python package, which pip builds. It uses runoff as any other project would.
cmake_minimum_required(VERSION 3.24)
project(runoff_python LANGUAGES CXX)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

set(CMAKE_CXX_VISIBILITY_PRESET hidden)
add_subdirectory(../.. runoff EXCLUDE_FROM_ALL)

# The sources share most of their templates, so they are compiled as one.
file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(_core PRIVATE runoff::compiled runoff_flags $<TARGET_NAME_IF_EXISTS:runoff::reviews>
                                    $<TARGET_NAME_IF_EXISTS:runoff::workbooks>)

# The stubs of the estimator classes and of the keywords come from the options' descriptions, as they do.
nanobind_add_stub(core_stub MODULE _core OUTPUT _core.pyi PYTHON_PATH $<TARGET_FILE_DIR:_core> DEPENDS _core)
add_custom_command(
  OUTPUT methods.pyi _options.pyi
  COMMAND Python::Interpreter -B ${PROJECT_SOURCE_DIR}/write_stubs.py $<TARGET_FILE_DIR:_core>
  DEPENDS _core write_stubs.py src/runoff/_catalogue.py)
add_custom_target(method_stubs ALL DEPENDS methods.pyi)

install(TARGETS _core LIBRARY DESTINATION runoff)
install(FILES ${PROJECT_BINARY_DIR}/_core.pyi ${PROJECT_BINARY_DIR}/methods.pyi ${PROJECT_BINARY_DIR}/_options.pyi
              ../../LICENSE DESTINATION runoff)
