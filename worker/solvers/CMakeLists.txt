file(GLOB_RECURSE algorithms CONFIGURE_DEPENDS algorithms/*.cc)
file(GLOB parts CONFIGURE_DEPENDS *.cc models/*.cc moves/*.cc rules/*.cc tours/*.cc)
add_library(flowgrid_solvers
  ${algorithms}
  ${parts}
  evaluation/evaluator.cc
  evaluation/flow_time_evaluator.cc
  evaluation/hybrid_decoder.cc
  evaluation/hybrid_evaluator.cc
  evaluation/lane_evaluator.cc
  evaluation/lane_kernel_baseline.cc
  evaluation/machine_plan.cc
  evaluation/prefix_evaluator.cc
  evaluation/simd_level.cc
  evaluation/tour_evaluator.cc)
target_link_libraries(flowgrid_solvers PUBLIC flowgrid_common PRIVATE PkgConfig::Cbc)
target_compile_options(flowgrid_solvers PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O3>)

# What the compiler inlines in a kernel should not depend on the kernel's neighbours.
# The two files below are compiled alone in any case, since they have flags of their own.
set_source_files_properties(
  evaluation/hybrid_decoder.cc evaluation/lane_evaluator.cc evaluation/lane_kernel_baseline.cc
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Only these two files use newer instructions, and only after a check of the processor.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_sources(flowgrid_solvers PRIVATE
    evaluation/lane_kernel_avx2.cc evaluation/lane_kernel_avx512.cc)
  set_source_files_properties(evaluation/lane_kernel_avx2.cc PROPERTIES COMPILE_OPTIONS -mavx2)
  set_source_files_properties(evaluation/lane_kernel_avx512.cc PROPERTIES
    COMPILE_OPTIONS "-mavx512bw;-mavx512vl")
endif()
