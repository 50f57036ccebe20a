//! The short help and the man page.

use clap::{Arg, Command};

use super::args;

pub const EXAMPLES: &str = "Examples:
  fairline sketch.svg --tolerance 0.3mm -o smooth.svg   Smooth lines or points
  fairline plot art.svg --fit A4 -o art.gcode           Draw with a pen
  fairline cut part.dxf --kerf 0.15mm -o part.gcode     Cut with laser or knife";

pub const NOTES: &str =
    "Lengths take a unit (mm cm m in pt px; bare numbers are mm) and are sizes in the finished piece.
Every switch has an opposite, as --hide has --no-hide.
Exit codes: 0 on success, 1 for bad input, I/O or a failed --check, 2 for bad usage.";

/// What `-h` shows of one command: only the everyday flags, so that it fits one screen.
struct Screen {
    examples: &'static str,
    usage: &'static str,
    flags: &'static str,
    more: &'static str,
}

const SMOOTH: Screen = Screen {
    examples: EXAMPLES,
    usage: "fairline [plot|cut] [OPTIONS] [INPUT]...
Reads SVG, PDF, DXF, pictures, lists and JSON, from files or standard input.",
    flags: "output to tolerance tension closed corners fit origin machine preview stats",
    more: "More commands: contour, nearest, sample, machines, inkscape, completions, man
All options: fairline --help",
};

const PLOT: Screen = Screen {
    examples: "Examples:
  fairline plot art.svg --fit A4 --margin 15mm -o art.gcode --preview job.svg
  fairline plot art.svg --pens 3 --hatch 0.5mm -o 'pen-{colour}.gcode'
  fairline plot art.svg --pens black,red,blue -o axidraw.svg",
    usage: "fairline plot [OPTIONS] [INPUT]...
Draws with a pen what the screen shows, each line once.",
    flags: "output machine fit margin pens hatch text feed preview stats",
    more: "All options: fairline plot --help",
};

const CUT: Screen = Screen {
    examples: "Examples:
  fairline cut part.dxf --kerf 0.15mm --tabs 4 -o part.gcode --preview job.svg
  fairline cut sign.pdf --power 80% --feed 300 --passes 2 -o sign.gcode",
    usage: "fairline cut [OPTIONS] [INPUT]...
Cuts whole outlines with a laser or knife, holes first.",
    flags: "output machine kerf tabs power feed passes origin only preview stats",
    more: "To engrave a colour, give --machine a file of these lines:
  extends = 'grbl-laser'
  colours.blue = { cut = false, power = 150, feed = 3000 }
All options: fairline cut --help",
};

/// Takes the command's name. Any other word stands for the bare command.
pub fn short(name: &str) -> String {
    let screen = match name {
        "plot" => PLOT,
        "cut" => CUT,
        _ => SMOOTH,
    };
    let command = args::command(&[]);
    let flags =
        screen.flags.split(' ').filter_map(|id| command.get_arguments().find(|flag| flag.get_id() == id));
    let plain = |(order, flag): (usize, &Arg)| {
        let has_value = flag.get_action().takes_values();
        // The whole form of a hatch would push every flag's help onto a line of its own.
        let flag = if flag.get_id() == "hatch" { flag.clone().value_name("SPACING") } else { flag.clone() };
        flag.help_heading(None).hide_possible_values(has_value).display_order(order)
    };
    Command::new("fairline")
        .args(flags.enumerate().map(plain))
        .disable_help_flag(true)
        .term_width(80)
        .before_help(screen.examples)
        .help_template(format!("{{before-help}}Usage: {}\n\n{{options}}{{after-help}}", screen.usage))
        .after_help(screen.more)
        .render_help()
        .to_string()
}

/// One page in roff's man macros, which ends with each subcommand's own flags.
pub fn manual() -> String {
    let mut command = args::command(&[]).disable_help_subcommand(true);
    command.build();
    let about = |command: &Command| roff(&command.get_about().unwrap_or_default().to_string());
    let mut page = format!(".TH fairline 1 \"\" \"fairline {}\"\n", env!("CARGO_PKG_VERSION"));
    page += &format!(".SH NAME\nfairline \\- {}\n", about(&command));
    page += ".SH SYNOPSIS\n\\fBfairline\\fR [\\fICOMMAND\\fR] [\\fIOPTIONS\\fR] [\\fIINPUT\\fR]...\n";
    page += &format!(".SH DESCRIPTION\n.nf\n{}\n.fi\n.PP\n{}\n", roff(EXAMPLES), roff(NOTES));
    let mut heading = None;
    for flag in command.get_arguments().filter(|flag| !flag.is_hide_set()) {
        let own = flag.get_help_heading().unwrap_or("Help");
        if heading.replace(own) != Some(own) {
            page += &format!(".SH \"{}\"\n", own.to_uppercase());
        }
        page += &entry(flag);
    }
    for subcommand in command.get_subcommands() {
        page +=
            &format!(".SH \"FAIRLINE {}\"\n{}\n", subcommand.get_name().to_uppercase(), about(subcommand));
        let is_own = |flag: &&Arg| command.get_arguments().all(|shared| shared.get_id() != flag.get_id());
        page.extend(subcommand.get_arguments().filter(is_own).filter(|flag| !flag.is_hide_set()).map(entry));
    }
    page
}

fn entry(flag: &Arg) -> String {
    let short = flag.get_short().map_or(String::new(), |letter| format!("-{letter}, "));
    let help = flag.get_long_help().or(flag.get_help()).unwrap_or_default().to_string();
    let mut entry = format!(".TP\n\\fB{}\\fR\n{}\n", roff(&format!("{short}{flag}")), roff(&help));
    for choice in flag.get_possible_values() {
        let help = choice.get_help().map_or(String::new(), |help| format!(": {help}"));
        entry += &format!(".br\n\\fI{}\\fR{}\n", roff(choice.get_name()), roff(&help));
    }
    entry
}

/// Text that roff prints as it stands. `\&` keeps a line from being taken for a request.
fn roff(text: &str) -> String {
    let line = |line: &str| format!("\\&{}", line.replace('\\', "\\e").replace('-', "\\-"));
    text.lines().filter(|line| !line.is_empty()).map(line).collect::<Vec<_>>().join("\n")
}
