//! Points, rectangles and paths.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::ops::{Add, Mul, Sub};

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The unit step in a direction, counter-clockwise on screen from the right.
    pub fn towards(angle: f64) -> Self {
        Self::new(angle.cos(), -angle.sin())
    }

    pub fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite()
    }

    pub fn length(self) -> f64 {
        self.x.hypot(self.y)
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// Of length 1; a step to the right if it has no direction.
    pub fn unit(self) -> Self {
        if self.length().is_normal() { self * self.length().recip() } else { Self::new(1.0, 0.0) }
    }

    /// A quarter turn counter-clockwise on screen.
    pub fn left(self) -> Self {
        Self::new(self.y, -self.x)
    }

    /// Turned counter-clockwise on screen.
    pub fn turned(self, angle: f64) -> Self {
        self * angle.cos() + self.left() * angle.sin()
    }

    /// The point a `share` of the way to another.
    pub fn mix(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    /// The rectangle with these opposite corners.
    pub fn between(a: Point, b: Point) -> Self {
        Self { left: a.x.min(b.x), top: a.y.min(b.y), right: a.x.max(b.x), bottom: a.y.max(b.y) }
    }

    /// The smallest rectangle that holds some points.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        points.into_iter().map(|point| Self::between(point, point)).reduce(|a, b| Self {
            left: a.left.min(b.left),
            top: a.top.min(b.top),
            right: a.right.max(b.right),
            bottom: a.bottom.max(b.bottom),
        })
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn center(self) -> Point {
        self.at(0.5, 0.5)
    }

    /// The point at shares of the width and of the height, from the bottom left.
    pub fn at(self, across: f64, up: f64) -> Point {
        Point::new(self.left + across * self.width(), self.bottom - up * self.height())
    }

    /// Clockwise on screen, from the top left.
    pub fn corners(self) -> [Point; 4] {
        let Self { left, top, right, bottom } = self;
        [(left, top), (right, top), (right, bottom), (left, bottom)].map(|(x, y)| Point::new(x, y))
    }

    pub fn contains(self, point: Point) -> bool {
        (self.left..=self.right).contains(&point.x) && (self.top..=self.bottom).contains(&point.y)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.left <= other.right && other.left <= self.right && self.top <= other.bottom && other.top <= self.bottom
    }

    pub fn grown(self, by: f64) -> Self {
        Self { left: self.left - by, top: self.top - by, right: self.right + by, bottom: self.bottom + by }
    }

    pub fn moved(self, by: Point) -> Self {
        Self { left: self.left + by.x, top: self.top + by.y, right: self.right + by.x, bottom: self.bottom + by.y }
    }

    /// The nearest point within.
    pub fn clamp(self, point: Point) -> Point {
        Point::new(point.x.max(self.left).min(self.right), point.y.max(self.top).min(self.bottom))
    }

    /// The part that lies within `bounds`, which has no area if they do not overlap.
    pub fn within(self, bounds: Self) -> Self {
        Self::between(bounds.clamp(Point::new(self.left, self.top)), bounds.clamp(Point::new(self.right, self.bottom)))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Segment {
    Move(Point),
    Line(Point),
    /// A cubic Bézier curve: two control points and the end.
    Curve([Point; 3]),
    Close,
}

impl Segment {
    pub fn points(&self) -> &[Point] {
        match self {
            Self::Move(point) | Self::Line(point) => std::slice::from_ref(point),
            Self::Curve(points) => points,
            Self::Close => &[],
        }
    }

    pub fn map(self, place: impl Fn(Point) -> Point) -> Self {
        match self {
            Self::Move(point) => Self::Move(place(point)),
            Self::Line(point) => Self::Line(place(point)),
            Self::Curve(points) => Self::Curve(points.map(place)),
            Self::Close => Self::Close,
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Path {
    pub segments: Vec<Segment>,
}

impl Path {
    pub fn through(points: impl IntoIterator<Item = Point>) -> Self {
        let mut path = Self::default();
        path.polyline(points);
        path
    }

    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let mut path = Self::default();
        path.polygon(points);
        path
    }

    pub fn line(&mut self, from: Point, to: Point) {
        self.segments.extend([Segment::Move(from), Segment::Line(to)]);
    }

    pub fn polyline(&mut self, points: impl IntoIterator<Item = Point>) {
        let segment = |(index, point)| if index == 0 { Segment::Move(point) } else { Segment::Line(point) };
        self.segments.extend(points.into_iter().enumerate().map(segment));
    }

    pub fn polygon(&mut self, points: impl IntoIterator<Item = Point>) {
        let before = self.segments.len();
        self.polyline(points);
        self.segments.extend((self.segments.len() > before).then_some(Segment::Close));
    }

    pub fn rect(&mut self, rect: Rect) {
        self.polygon(rect.corners());
    }

    pub fn circle(&mut self, center: Point, radius: f64) {
        let handle = radius * 4.0 / 3.0 * (FRAC_PI_2 / 4.0).tan();
        self.segments.push(Segment::Move(center + Point::new(radius, 0.0)));
        for quarter in 0..4 {
            let from = Point::towards(f64::from(quarter) * TAU / 4.0);
            let to = from.left();
            let points = [from * radius + to * handle, to * radius + from * handle, to * radius];
            self.segments.push(Segment::Curve(points.map(|point| center + point)));
        }
        self.segments.push(Segment::Close);
    }

    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.segments.iter().flat_map(Segment::points).copied()
    }

    pub fn map(&self, place: impl Fn(Point) -> Point) -> Self {
        Self { segments: self.segments.iter().map(|segment| segment.map(&place)).collect() }
    }
}

impl From<Rect> for Path {
    fn from(rect: Rect) -> Self {
        Self::around(rect.corners())
    }
}
