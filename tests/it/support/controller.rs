//! Runs G-code as a strict controller would, and panics at anything that the real one refuses or gets wrong.

use std::collections::HashMap;
use std::f64::consts::TAU;

use fairline::kurbo::{CubicBez, ParamCurve, Point, Vec2};

use super::geometry::{FLATNESS, Polyline};

#[derive(Debug, Default)]
pub struct Job {
    pub strokes: Vec<Polyline>,
    /// The feed and the S value of each stroke.
    pub settings: Vec<(f64, f64)>,
    /// The G number of each drawing move.
    pub moves: Vec<u32>,
    /// In degrees, at each joint within a stroke.
    pub turns: Vec<f64>,
    /// The Z of each drawing move and of each travel.
    pub heights: [Vec<f64>; 2],
    /// Between strokes.
    pub travel: f64,
    /// Where each travel ends.
    pub stops: Polyline,
    pub pauses: usize,
    pub dwells: Vec<f64>,
}

fn known_codes(machine: &str) -> &'static str {
    match machine.split('-').next() {
        Some("grbl" | "fluidnc") => "G0 G1 G2 G3 G4 G17 G21 G90 G94 M0 M2 M3 M4 M5",
        Some("marlin") => "G0 G1 G2 G3 G4 G21 G90 M0 M3 M5 M280 M400",
        _ => "G0 G1 G2 G3 G4 G5 G17 G21 G40 G64 G90 G91.1 G94 M0 M2 M3 M5",
    }
}

fn words(line: &str, machine: &str) -> (String, HashMap<char, f64>) {
    assert!(
        line.is_ascii() && line.len() < 80 && !line.contains(['!', '?', '~', '%', '(', ')']),
        "unsafe line: {line}"
    );
    let line = if machine.starts_with("marlin") && line.starts_with("M0 ") { "M0" } else { line };
    let words: Vec<&str> = line.split(';').next().unwrap().split_whitespace().collect();
    let code = words.first().filter(|word| word.starts_with(['G', 'M'])).copied().unwrap_or("");
    assert!(
        code.is_empty() || known_codes(machine).split(' ').any(|known| known == code),
        "{machine} lacks {line}"
    );
    let value = |word: &&str| {
        let number: f64 = if *word == "I" { 1.0 } else { word[1..].parse().unwrap() };
        assert!(
            !(word[1..].contains(char::is_alphabetic) || (number == 0.0 && word.contains('-'))),
            "bad number: {line}"
        );
        (word.chars().next().unwrap(), number)
    };
    (code.to_owned(), words.iter().skip(usize::from(!code.is_empty())).map(value).collect())
}

/// GRBL's rules for an arc, in its own f32.
fn arc(from: Point, to: Point, offset: Vec2, clockwise: bool) -> Polyline {
    let single = |value: f64| value as f32;
    let (i, j) = (single(offset.x), single(offset.y));
    let (x, y) = (single(to.x) - (single(from.x) + i), single(to.y) - (single(from.y) + j));
    let (radius, mismatch) = (i.hypot(j), (x.hypot(y) - i.hypot(j)).abs());
    assert!(radius > 0.00127, "LinuxCNC refuses the radius of the arc to {to}");
    assert!(mismatch <= 0.005 || mismatch <= (0.001 * radius).min(0.5), "GRBL's error 33 on the arc to {to}");
    let side = if clockwise { -1.0 } else { 1.0 };
    // GRBL adds a whole turn to an angle that is not forward, which is right only for a half circle.
    let angle = f64::from((-i * y + j * x).atan2(-i * x - j * y)) * side;
    let (is_forward, is_half) = (angle > 5e-7, angle < 0.05 - TAU / 2.0);
    assert!(is_forward || is_half, "a full circle on the way to {to}");
    let centre = from + offset;
    let sweep = (((to - centre).atan2() - (-offset).atan2()) * side).rem_euclid(TAU) * side;
    let steps = (sweep.abs() * (offset.hypot() / (8.0 * FLATNESS)).sqrt()) as usize + 1;
    let along = (1..steps).map(|step| {
        centre + Vec2::from_angle((-offset).atan2() + sweep * step as f64 / steps as f64) * offset.hypot()
    });
    along.chain([to]).collect()
}

/// Runs a job that has to draw something. `machine` is the name of the built-in profile that it is for.
#[track_caller]
pub fn run(text: &str, machine: &str) -> Job {
    let job = follow(text, machine);
    assert!(!job.strokes.is_empty(), "the job draws nothing:\n{text}");
    job
}

/// As `run`, for a job that may only travel.
pub fn follow(text: &str, machine: &str) -> Job {
    let lifts_by_z = matches!(machine, "grbl-pen" | "grbl-knife" | "linuxcnc");
    let (mut job, mut at, mut arrived) = (Job::default(), Point::ZERO, None::<Vec2>);
    let (mut is_on, mut feed, mut power, mut height, mut previous) =
        (None, 0.0, 0.0, f64::NAN, String::new());
    // Marlin 2.0's M5 I takes effect only with the next move.
    let (mut modes, mut awaits_move) = (0, false);
    for (code, words) in text.lines().map(|line| words(line, machine)) {
        let word = |letter| words.get(&letter).copied();
        (feed, power, height) =
            (word('F').unwrap_or(feed), word('S').unwrap_or(power), word('Z').unwrap_or(height));
        assert_ne!(previous, "M2", "something follows the end");
        match (code.as_str(), word('X').zip(word('Y'))) {
            ("G21" | "G90", _) => modes += 1,
            ("M0", _) => {
                assert_eq!((is_on, awaits_move), (Some(false), false), "the tool is on during a pause");
                job.pauses += 1;
            }
            ("G4", _) => job.dwells.push(word('P').unwrap()),
            ("G64", _) => assert!(word('P').is_some() && word('Q') == Some(0.0), "G64 without a bound"),
            ("M3" | "M4" | "M5", _) => {
                is_on = Some(code != "M5");
                awaits_move = code == "M5" && word('I').is_some();
            }
            ("M280", _) => {
                assert_eq!(previous, "M400", "the servo moves before the carriage has stopped");
                is_on = Some(power == 0.0);
            }
            ("G0" | "G1", None) if lifts_by_z => is_on = Some(code == "G1"),
            ("G0", Some(to)) => {
                assert_eq!(
                    (is_on, modes >= 2),
                    (Some(false), true),
                    "travel before the tool is off and the modes are set"
                );
                assert!(
                    !machine.starts_with("marlin") || word('F').is_some(),
                    "travel inherits the drawing feed"
                );
                job.travel += if job.strokes.is_empty() { 0.0 } else { at.distance(to.into()) };
                job.heights[1].push(height);
                job.stops.push(to.into());
                (at, arrived, awaits_move) = (to.into(), None, false);
                power = if machine == "marlin-laser" { 0.0 } else { power };
            }
            (_, Some(to)) => {
                assert!(
                    is_on == Some(true) && feed > 0.0 && (power > 0.0 || !machine.ends_with("laser")),
                    "a move that draws nothing"
                );
                let (to, offset) =
                    (Point::from(to), Vec2::new(word('I').unwrap_or(0.0), word('J').unwrap_or(0.0)));
                let (points, leaving, arriving) = match code.as_str() {
                    "G1" => (vec![to], to - at, to - at),
                    "G5" => {
                        let last = Vec2::new(word('P').unwrap(), word('Q').unwrap());
                        let cubic = CubicBez::new(at, at + offset, to + last, to);
                        ((1..=1000).map(|step| cubic.eval(f64::from(step) / 1000.0)).collect(), offset, -last)
                    }
                    _ => {
                        let side = if code == "G2" { 1.0 } else { -1.0 };
                        (
                            arc(at, to, offset, code == "G2"),
                            offset.turn_90() * side,
                            (at + offset - to).turn_90() * side,
                        )
                    }
                };
                match arrived {
                    Some(before) => {
                        job.turns.push(before.cross(leaving).atan2(before.dot(leaving)).abs().to_degrees())
                    }
                    None => {
                        job.strokes.push(vec![at]);
                        job.settings.push((feed, power));
                    }
                }
                job.strokes.last_mut().unwrap().extend(points);
                job.moves.push(code[1..].parse().unwrap());
                job.heights[0].push(height);
                (at, arrived) = (to, Some(arriving));
            }
            _ => {}
        }
        previous = if code.is_empty() { previous } else { code };
    }
    assert_eq!((is_on, awaits_move), (Some(false), false), "the job ends with the tool on");
    assert_eq!(previous == "M2", !machine.starts_with("marlin"), "the job ends wrongly");
    job
}
