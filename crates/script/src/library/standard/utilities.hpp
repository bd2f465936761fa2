// Exceptions, optional values, complex numbers, clocks, and ROOT's sequences.

namespace std {

struct exception {
   virtual const char* what() const { return "std::exception"; }
};
struct __explained : exception {
   string cause;
   __explained(const string& text) : cause(text) {}
   const char* what() const { return cause.c_str(); }
};
struct runtime_error : __explained { using __explained::__explained; };
struct logic_error : __explained { using __explained::__explained; };
struct range_error : runtime_error { using runtime_error::runtime_error; };
struct overflow_error : runtime_error { using runtime_error::runtime_error; };
struct invalid_argument : logic_error { using logic_error::logic_error; };
struct out_of_range : logic_error { using logic_error::logic_error; };
struct domain_error : logic_error { using logic_error::logic_error; };

enum nullopt_t { nullopt };
template <class T> class optional {
   vector<T> held;
public:
   optional() {}
   optional(nullopt_t) {}
   optional(const T& value) : held(1, value) {}
   bool has_value() const { return !held.empty(); }
   explicit operator bool() const { return has_value(); }
   T& value() const { if (held.empty()) throw logic_error("The optional has no value"); return held[0]; }
   T& operator*() const { return value(); }
   T* operator->() const { return &value(); }
   T value_or(T other) const { return has_value() ? held[0] : other; }
   void reset() { held.clear(); }
};

template <class T, class C = vector<T>, class Less = less<T>> class priority_queue {
   multiset<T, Less> all;
public:
   void push(const T& value) { all.insert(value); }
   void pop() { all.erase(--all.end()); }
   const T& top() const { return *--all.end(); }
   size_t size() const { return all.size(); }
   bool empty() const { return all.empty(); }
};

template <class A, class B, class C> struct __tied {
   A* a; B* b; C* c;
   template <class D, class E> void operator=(const pair<D, E>& both) { *a = both.first; *b = both.second; }
   template <class T> void operator=(const T& all) { *a = all.a; *b = all.b; *c = all.c; }
};
template <class A, class B> __tied<A, B, __none> tie(A& a, B& b) { static __none none; return {&a, &b, &none}; }
template <class A, class B, class C> __tied<A, B, C> tie(A& a, B& b, C& c) { return {&a, &b, &c}; }

template <class T> class complex {
   T re, im;
public:
   complex(T real = 0, T imaginary = 0) : re(real), im(imaginary) {}
   T real() const { return re; }
   T imag() const { return im; }
   complex operator-() const { return {-re, -im}; }
   friend complex operator+(const complex& a, const complex& b) { return {a.re + b.re, a.im + b.im}; }
   friend complex operator-(const complex& a, const complex& b) { return {a.re - b.re, a.im - b.im}; }
   friend complex operator*(const complex& a, const complex& b) {
      return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
   }
   friend complex operator/(const complex& a, const complex& b) {
      complex c = a * conj(b);
      return {c.re / norm(b), c.im / norm(b)};
   }
   friend bool operator==(const complex& a, const complex& b) { return a.re == b.re && a.im == b.im; }
   friend ostream& operator<<(ostream& out, const complex& z) { return out << '(' << z.re << ',' << z.im << ')'; }
   complex& operator+=(const complex& other) { return *this = *this + other; }
   complex& operator-=(const complex& other) { return *this = *this - other; }
   complex& operator*=(const complex& other) { return *this = *this * other; }
   complex& operator/=(const complex& other) { return *this = *this / other; }
};
template <class T> T real(const complex<T>& z) { return z.real(); }
template <class T> T imag(const complex<T>& z) { return z.imag(); }
template <class T> T norm(const complex<T>& z) { return z.real() * z.real() + z.imag() * z.imag(); }
template <class T> T abs(const complex<T>& z) { return hypot(z.real(), z.imag()); }
template <class T> T arg(const complex<T>& z) { return atan2(z.imag(), z.real()); }
template <class T> complex<T> conj(const complex<T>& z) { return {z.real(), -z.imag()}; }
template <class T> complex<T> polar(T length, T angle) { return {length * cos(angle), length * sin(angle)}; }
template <class T> complex<T> exp(const complex<T>& z) { return polar<T>(exp(z.real()), z.imag()); }
template <class T> complex<T> log(const complex<T>& z) { return {log(abs(z)), arg(z)}; }
template <class T> complex<T> sqrt(const complex<T>& z) { return polar<T>(sqrt(abs(z)), arg(z) / 2); }
template <class T> complex<T> pow(const complex<T>& z, double power) {
   return polar<T>(pow(abs(z), power), arg(z) * power);
}

// The size of a period is the number of ticks in a second.
typedef array<char, 1000> milli;
namespace chrono {
template <class T, class Period = array<char, 1>> struct duration {
   T ticks;
   duration() {}
   explicit duration(T count) : ticks(count) {}
   template <class U, class Other> duration(const duration<U, Other>& other) : ticks((double)other.ticks * sizeof(Period) / sizeof(Other)) {
   }
   T count() const { return ticks; }
   duration operator-(const duration& other) const { return duration(ticks - other.ticks); }
   duration operator+(const duration& other) const { return duration(ticks + other.ticks); }
};
typedef duration<long> seconds;
typedef duration<long, milli> milliseconds;
typedef duration<long, array<char, 1000000>> microseconds;
template <class To, class From> To duration_cast(const From& from) { return To(from); }
struct system_clock { static microseconds now() { return microseconds(clock()); } };
typedef system_clock steady_clock, high_resolution_clock;
}

}

namespace ROOT {
template <class T> struct TSeq {
   struct iterator {
      T at, step;
      T operator*() const { return at; }
      iterator& operator++() { at += step; return *this; }
      bool operator!=(const iterator& last) const { return step > 0 ? at < last.at : at > last.at; }
   };
   T first, last, step;
   TSeq(T end) : first(0), last(end), step(1) {}
   TSeq(T begin, T end, T by = 1) : first(begin), last(end), step(by) {}
   iterator begin() const { return {first, step}; }
   iterator end() const { return {last, step}; }
};
typedef TSeq<int> TSeqI;
typedef TSeq<unsigned> TSeqU;
typedef TSeq<long> TSeqL;
typedef TSeq<unsigned long> TSeqUL;
}
