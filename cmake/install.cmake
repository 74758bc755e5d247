include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(runoff_package_dir ${CMAKE_INSTALL_DATADIR}/cmake/runoff)
write_basic_package_version_file(runoffConfigVersion.cmake COMPATIBILITY AnyNewerVersion
                                 ARCH_INDEPENDENT)

install(TARGETS runoff EXPORT runoffTargets FILE_SET HEADERS
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT runoffTargets NAMESPACE runoff:: DESTINATION ${runoff_package_dir})
install(FILES cmake/runoffConfig.cmake cmake/dependencies.cmake
              ${PROJECT_BINARY_DIR}/runoffConfigVersion.cmake DESTINATION ${runoff_package_dir})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})

# The headers can be installed without building anything. An export whose library is absent would
# stop find_package, so it is then taken away again.
if(TARGET runoff_compiled)
  install(TARGETS runoff_compiled EXPORT runoffCompiledTargets OPTIONAL)
  install(EXPORT runoffCompiledTargets NAMESPACE runoff:: DESTINATION ${runoff_package_dir})
  install(CODE "
    if(NOT EXISTS \"$<TARGET_FILE:runoff_compiled>\")
      set(folder \"${runoff_package_dir}\")
      cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY \"\${CMAKE_INSTALL_PREFIX}\")
      file(REMOVE \"\$ENV{DESTDIR}\${folder}/runoffCompiledTargets.cmake\")
      message(STATUS \"Left out runoff::compiled, which has not been built\")
    endif()")
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/cpack.cmake)
endif()
