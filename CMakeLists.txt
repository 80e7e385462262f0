cmake_minimum_required(VERSION 3.16)
project(goal_reachability)

set(dependencies builtin_interfaces geometry_msgs std_msgs)
foreach(package ament_cmake rosidl_default_generators ${dependencies})
  find_package(${package} REQUIRED)
endforeach()
# Only cargo uses these, but a missing one is easier to understand here.
foreach(package diagnostic_msgs map_msgs nav2_msgs nav_msgs rosgraph_msgs sensor_msgs tf2_msgs visualization_msgs)
  find_package(${package} REQUIRED)
endforeach()

# Ubuntu's cargo is too old, and comes first on the PATH. The choice is not cached, so a new rustup is found next time.
file(STRINGS Cargo.toml least_rust REGEX "^rust-version")
string(REGEX MATCH "[0-9.]+" least_rust "${least_rust}")
string(REPLACE ":" ";" cargo_folders "$ENV{PATH}:$ENV{CARGO_HOME}/bin:$ENV{HOME}/.cargo/bin")
list(TRANSFORM cargo_folders APPEND /cargo OUTPUT_VARIABLE cargos)
set(too_old "")
foreach(candidate ${CARGO} ${cargos})
  execute_process(COMMAND "${candidate}" --version OUTPUT_VARIABLE version ERROR_QUIET)
  if(version MATCHES "^cargo ([0-9.]+)")
    if(CMAKE_MATCH_1 VERSION_GREATER_EQUAL least_rust)
      set(cargo "${candidate}")
      break()
    endif()
    set(too_old " ${candidate} is ${CMAKE_MATCH_1}.")
  endif()
endforeach()
if(NOT cargo)
  message(FATAL_ERROR "This package needs cargo ${least_rust} or newer, and none was found.${too_old} "
    "Install Rust with rustup (https://rustup.rs). If you have rustup, run `rustup update stable` and "
    "`rustup default stable`. Then build again: the new cargo is found even if it is not on the PATH.")
endif()
set(CHOSEN_CARGO "${cargo}" CACHE INTERNAL "For scripts/build-deb, which asks it for the crates' licences")
# cargo takes the first rustc on the PATH.
get_filename_component(cargo_folder "${cargo}" DIRECTORY)

file(GLOB interfaces RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS msg/*.msg srv/*.srv)
rosidl_generate_interfaces(${PROJECT_NAME} ${interfaces} DEPENDENCIES ${dependencies})

# r2r reads interfaces from an ament prefix, and this package's is not installed until cargo is done.
# So the build folder gets a small one. Its name changes with the interfaces, which makes r2r read them again.
set(digests "")
foreach(interface ${interfaces})
  file(MD5 "${CMAKE_CURRENT_SOURCE_DIR}/${interface}" digest)
  string(APPEND digests ${digest})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${interface})
endforeach()
string(MD5 digest ${digests})
set(staged "${CMAKE_CURRENT_BINARY_DIR}/staged-${digest}")
string(REPLACE ";" "\n" index "${interfaces}")
file(WRITE "${staged}/share/ament_index/resource_index/rosidl_interfaces/${PROJECT_NAME}" "${index}\n")
file(CREATE_LINK "${CMAKE_CURRENT_BINARY_DIR}" "${staged}/lib" SYMBOLIC)

# Bindings for every message package of a desktop installation would take many minutes more.
file(STRINGS scripts/runtime/idl_packages.txt idl_packages)
string(REPLACE ";" "$<SEMICOLON>" idl_packages "${idl_packages}")

# r2r refuses Kilted by name. Its code for Jazzy fits, and it makes its bindings from the headers it finds.
string(REPLACE kilted jazzy r2r_distro "$ENV{ROS_DISTRO}")

set(cargo_target "${CMAKE_CURRENT_BINARY_DIR}/cargo")
add_custom_target(executables ALL
  COMMAND "${CMAKE_COMMAND}" -E env
    "AMENT_PREFIX_PATH=${staged}:$ENV{AMENT_PREFIX_PATH}"
    "CMAKE_PREFIX_PATH=${staged}"
    "LD_LIBRARY_PATH=${staged}/lib:$ENV{LD_LIBRARY_PATH}"
    "CMAKE_INCLUDE_DIRS=${staged}/lib/rosidl_generator_c:${staged}/lib/rosidl_typesupport_introspection_c"
    "ROS_DISTRO=${r2r_distro}"
    "IDL_PACKAGE_FILTER=${idl_packages}"
    "PATH=${cargo_folder}:$ENV{PATH}"
    "${cargo}" build --release --locked --features ros --bins --target-dir "${cargo_target}"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  COMMENT "Compiling with cargo (a few minutes, the first time)"
  VERBATIM USES_TERMINAL)
add_dependencies(executables
  ${PROJECT_NAME}__rosidl_generator_c
  ${PROJECT_NAME}__rosidl_typesupport_c
  ${PROJECT_NAME}__rosidl_typesupport_introspection_c)

install(PROGRAMS "${cargo_target}/release/reachability" "${cargo_target}/release/reachability_node"
  DESTINATION lib/${PROJECT_NAME})
install(PROGRAMS "${cargo_target}/release/reachability" DESTINATION bin)
install(DIRECTORY behavior_trees config launch rviz DESTINATION share/${PROJECT_NAME}
  PATTERN __pycache__ EXCLUDE PATTERN plain EXCLUDE)

ament_export_dependencies(rosidl_default_runtime)
ament_package()
