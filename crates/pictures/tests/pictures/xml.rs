//! Reads back the SVG that this crate writes, which has one element to a line.

pub type Point = (f64, f64);

pub fn elements<'a>(svg: &'a str, name: &str) -> Vec<&'a str> {
    svg.lines().filter(|line| line.starts_with(&format!("<{name} "))).collect()
}

pub fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split_once(&format!(" {name}=\"")).unwrap().1.split('"').next().unwrap()
}

pub fn number(element: &str, name: &str) -> f64 {
    attribute(element, name).parse().unwrap()
}

pub fn points(element: &str, name: &str) -> Vec<Point> {
    let pairs = attribute(element, name).split(' ').map(|pair| pair.trim_start_matches(['M', 'L', 'C']));
    pairs
        .map(|pair| pair.split_once(',').unwrap())
        .map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap()))
        .collect()
}

pub fn content(element: &str) -> &str {
    element.split_once('>').unwrap().1.strip_suffix("</text>").unwrap()
}

pub fn texts(svg: &str) -> Vec<&str> {
    elements(svg, "text").into_iter().map(content).collect()
}
