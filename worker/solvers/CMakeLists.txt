file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
# The vector kernels have a file for each instruction set.
foreach(level baseline avx2 avx512)
  file(GLOB_RECURSE ${level}_kernels CONFIGURE_DEPENDS *_${level}.cc)
endforeach()
list(REMOVE_ITEM sources ${avx2_kernels} ${avx512_kernels})
add_library(flowgrid_solvers ${sources})
target_link_libraries(flowgrid_solvers PUBLIC flowgrid_common PRIVATE PkgConfig::Cbc)
target_compile_options(flowgrid_solvers PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O3>)

# What the compiler inlines in a kernel should not depend on the kernel's neighbours.
# The files further down are compiled alone in any case, since they have flags of their own.
set_source_files_properties(
  evaluation/hybrid_decoder.cc evaluation/lane_evaluator.cc ${baseline_kernels}
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Only these files use newer instructions, and only after a check of the processor.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_sources(flowgrid_solvers PRIVATE ${avx2_kernels} ${avx512_kernels})
  set_source_files_properties(${avx2_kernels} PROPERTIES COMPILE_OPTIONS -mavx2)
  set_source_files_properties(${avx512_kernels} PROPERTIES COMPILE_OPTIONS "-mavx512bw;-mavx512vl")
endif()
