// Classes, inheritance, templates and lambdas.
struct Noisy {
   const char* name;
   Noisy(const char* n) : name(n) { printf("+%s ", name); }
   Noisy(const Noisy& other) : name("copy") { printf("+copy "); }
   ~Noisy() { printf("-%s ", name); }
};
Noisy made() { Noisy local("made"); return local; }

class Shape {
public:
   Shape(double scale = 1) : fScale(scale) { count++; }
   virtual ~Shape() { count--; }
   virtual double Area() const = 0;
   virtual const char* Name() const { return "shape"; }
   double Scaled() const { return fScale * Area(); }
   static int count;
protected:
   double fScale;
};
int Shape::count = 0;
struct Tagged { int tag = 7; virtual int Tag() { return tag; } };
class Square : public Shape, public Tagged {
   double side;
public:
   explicit Square(double s) : Shape(2), side(s) {}
   double Area() const override;
   const char* Name() const override { return Form("square %s", Shape::Name()); }
   int Tag() override { return tag + side; }
};
double Square::Area() const { return side * side; }
struct Circle : Shape { double r = 1; double Area() const { return 3 * r * r; } };

struct Vec {
   double x = 0, y = 0;
   Vec() = default;
   Vec(double x, double y) : x(x), y(y) {}
   Vec(double both) : Vec(both, both) {}
   Vec operator+(const Vec& o) const { return {x + o.x, y + o.y}; }
   Vec& operator*=(double f) { x *= f; y *= f; return *this; }
   Vec operator-() const { return Vec(-x, -y); }
   double& operator[](int i) { return i ? y : x; }
   bool operator==(const Vec& o) const { return x == o.x && y == o.y; }
   explicit operator bool() const { return x || y; }
   friend std::ostream& operator<<(std::ostream& out, const Vec& v) { return out << "(" << v.x << ", " << v.y << ")"; }
};
Vec operator*(double f, Vec v) { return v *= f; }

template <typename T> T largest(T a, T b) { return a > b ? a : b; }
template <class T, int N = 3> struct Ring {
   T items[N]; int next = 0;
   void Put(const T& item);
   T Sum() const { T sum{}; for (auto& each : items) sum += each; return sum; }
};
template <class T, int N> void Ring<T, N>::Put(const T& item) { items[next++ % N] = item; }
template <class T> struct Label { static const char* Of() { return "any"; } };
template <> struct Label<int> { static const char* Of() { return "int"; } };
template <class F> double twice(F f, double x) { return f(f(x)); }
typedef struct { int id; char name[8]; Vec where; } Record;
struct Counter { int n = 0; int operator()(int by) { return n += by; } auto Adder() { return [this](int x) { return x + n; }; } };

struct Elder { virtual void Say() { printf("elder "); } virtual ~Elder() { Say(); } };
struct Younger : Tagged, Elder { void Say() override { printf("younger "); } ~Younger() { Say(); } };

void language_classes() {
   { Elder* one = new Younger; delete one; int n = 0, order[] = {++n, ++n}; printf("%d %d\n", order[0], order[1]); }
   { Noisy a("a"); { Noisy b("b"); Noisy c = b; } Noisy("temporary"); Noisy d = made(); for (int i = 0; i < 3; i++) { Noisy e("e"); if (i) break; } }
   puts("");
   Shape* shapes[] = {new Square(3), new Circle};
   for (Shape* s : shapes) printf("%s %g %d\n", s->Name(), s->Scaled(), dynamic_cast<Square*>(s) != nullptr);
   Tagged* tagged = dynamic_cast<Tagged*>(shapes[0]);
   printf("%d %d %g\n", tagged->Tag(), Shape::count, static_cast<Square*>(tagged)->Area());
   for (auto s : shapes) delete s;
   Vec v(1, 2), w = 3, zero;
   v[1] = 5; v *= 2;
   cout << v + w << -v << 0.5 * v + 1 << (v == Vec{2, 10}) << (zero ? "yes" : "no") << Shape::count << endl;
   Ring<int> ring{}; Ring<double, 2> two{};
   for (int i = 1; i <= 5; i++) { ring.Put(i); two.Put(i / 2.); }
   cout << largest(2, 7) << largest<double>(2, 2.5) << largest(string("a"), string("b")) << " " << ring.Sum() << " " << two.Sum() << Label<int>::Of() << Label<Vec>::Of() << endl;
   int base = 10, calls = 0;
   auto plus = [base, &calls](double x) { calls++; return x + base; };
   base = 1000;
   auto count = [n = 0]() mutable { return ++n; };
   count();
   std::function<int(int)> fibonacci = [&](int n) -> int { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); };
   auto generic = [](auto a, auto b) { return a + b; };
   double (*plain)(double) = [](double x) { return -x; };
   cout << twice(plus, 1) << " "; cout << calls << count() << " " << fibonacci(15) << generic(1, 2.5) << generic(string("x"), "y") << plain(4) << endl;
   Record records[2] = {{1, "one", {1, 1}}, {2, "two"}}, other = records[0];
   other.name[0] = 'O'; Record* last = &records[1];
   cout << records[0].name << other.name << last->id << last->where << sizeof(Record) << endl;
   Counter counter; counter(2); counter(3);
   cout << counter.Adder()(10) << endl;
   auto owner = std::make_unique<Noisy>("owned"); auto taken = std::move(owner);
   std::shared_ptr<Shape> shared = make_shared<Square>(2); { auto again = shared; cout << again.use_count(); }
   cout << (owner == nullptr) << taken->name << shared->Area() << shared.use_count() << endl;
   taken.reset();
   puts("");
}
