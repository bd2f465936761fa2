// C++'s numeric types, conversions, operators and control flow.
#define SQUARE(x) ((x) * (x))
#define NAME(x) #x
#define JOIN(a, b) a##b
#define SAY(format, ...) printf(format "\n", ##__VA_ARGS__)
#if defined(NAME) && SQUARE(3) == 9
const int chosen = 1;
#elif 1
const int chosen = 2;
#else
const int chosen = 3;
#endif

enum Color { red, green = 5, blue };
enum class Side : short { left = -1, right = 1 };
typedef unsigned long long Big;
using Table = double[2][3];
namespace outer { namespace inner { int depth = 2; int twice(int x) { return 2 * x; } } }

int counter() { static int calls = 10; return ++calls; }
double add(double a, double b = 2.5, double c = chosen) { return a + b + c; }
const char* kind(int) { return "int"; }
const char* kind(double) { return "double"; }
const char* kind(const char*) { return "text"; }
const char* kind(bool) { return "bool"; }
void bump(int& x, int* y) { x++; *y += 10; }
int& pick(int* all, int i) { return all[i]; }
double total(const double all[][3], int rows) { double sum = 0; for (int i = 0; i < rows; i++) for (double x : all[i]) sum += x; return sum; }
long factorial(int n);
double used(double (*f)(double), double x) { return f(x); }
double half(double x) { return x / 2; }

void language_numbers() {
   SAY("%d %d %d %d", 7 / 2, -7 / 2, -7 % 3, 1 << 4 | 3 & ~1 ^ 8);
   unsigned char byte = 250; byte += 10;
   short small = 32767; small++;
   unsigned wrap = 0; wrap--;
   Big big = 1ULL << 63;
   SAY("%d %d %u %llu %d %d", byte, small, wrap, big * 2 + 5, -1 < 1u, -1L < 1u);
   float third = 1.0f / 3; double wide = third;
   SAY("%.12f %.12f %.12f %d", wide, 1.0 / 3, (double)(third * 3.1f), third == 1.0 / 3);
   SAY("%d %d %d %c %d", (int)-3.9, int(3.9), static_cast<int>('a'), 'a' + 2, true + true);
   SAY("%zu %zu %zu %zu", sizeof(char), sizeof(long), sizeof(Table), sizeof(float[5]) / sizeof(float));
   SAY("%d %d %d %s %d", SQUARE(1 + 2), chosen, JOIN(1, 2), NAME(a + b), 0x1f + 017 + 0b11 + 1'000);
   SAY("%d %d %d %d", green, blue, (int)Side::left, outer::inner::twice(outer::inner::depth));
   counter(); counter();
   SAY("%d %g %g %s %s %s %s %s", counter(), add(1), add(1, 1, 1), kind('a'), kind(1.f), kind("a"), kind(1 < 2), kind(blue));
   int a = 1, b = 2, all[5] = {1, 2, 3};
   bump(a, &b); pick(all, 4) = 9;
   int *p = all + 1, **pp = &p; **pp *= 7; p += 3;
   SAY("%d %d %d %d %ld %d", a, b, all[1], all[3], p - all, *p);
   Table table = {{1, 2, 3}, {4}}; double flat[2][3] = {1, 2, 3, 4, 5};
   SAY("%g %g %ld %g %g", total(table, 2), total(flat, 2), factorial(20), used(half, 3), used(sqrt, 2));
   int i = 0, sum = 0;
   while (true) { if (++i % 2) continue; if (i > 8) break; sum += i; }
   do sum += 100; while (sum < 250);
   for (int j = 0, k = 5; j < k; j++, k--) sum += j * k;
   for (int n = 0; n < 5; n++) switch (n) { case 0: sum += 1; case 1: sum += 2; break; case 3: continue; default: sum *= 2; }
again:
   if (i-- > 7) goto again;
   SAY("%d %d %g %d", sum, i, a > 1 ? 1 : 2.5, (a++, a && b || !i));
   int n = 4; double lengths[n];
   for (int j = 0; j < n; j++) lengths[j] = j * 1.5;
   auto heap = new double[n]{7, 8}; heap[3] = lengths[3];
   SAY("%g %g %g", heap[1], heap[2], heap[3]);
   delete[] heap;
   char text[20] = "ab\tc\x41\101"; strcat(text, "!"); char copy[] = "copy"; copy[0] = 'C';
   SAY("%s %zu %s %zu %d", text, strlen(text), copy, sizeof copy, strcmp("a", "b") < 0);
   SAY("[%5d] [%-5d] [%05d] [%+d] [%x] [%#o] [%5.2f] [%e] [%g] [%g] [%G] [%10.3s] [%*d] [%%]", 42, 42, 42, 42, 255, 8, 3.14159, 1234.5, 1e-5, 1e6, 1e-10, "abcdef", 4, 7);
   SAY("%g %g %g %.0f %.0f %#g %d %g", 100000., 0.0001, 123456789., 0.5, 1.5, 2., abs(-3), fabs(-2.5) + pow(2, 10) + fmod(7, 4));
   if (int left = n - 4) SAY("some"); else if (int more = n + left; more > 3) SAY("%d", more);
   int day, read; float value; char word[10];
   read = sscanf("12: 3.5 rest", "%d: %f %s", &day, &value, word);
   SAY("%d %d %g %s %g %d", read, day, value, word, atof(" 1e3x"), numeric_limits<int>::max());
}

long factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }
