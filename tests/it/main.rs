//! Tests through the public interface and the command line, in one binary so that it links once.

mod arcs_and_lines;
mod command_line;
mod documents;
mod families;
mod formats;
mod hostile_input;
mod machines;
mod nu_spline;
mod order_kerf_hatch;
mod pipelines;
mod placement;
mod point_lists;
mod queries;
mod real_programs;
mod snapshots;
mod support;
mod svg_editing;
mod svg_reading;
