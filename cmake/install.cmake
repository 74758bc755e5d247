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
