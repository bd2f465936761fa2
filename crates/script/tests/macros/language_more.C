// Exceptions, patterns, dates, and the ways in which real macros are written.
#include "TH1.h"
#include <complex>
#include <optional>
#include <chrono>
#include <queue>
#if __has_include("nothing.h")
#error There is no such header
#endif
using std::cout;
using std::vector;
using namespace TMath;

struct Guard { int id; ~Guard() { printf("~%d ", id); } };
struct Mine : std::runtime_error { int code; Mine(int c) : std::runtime_error("mine"), code(c) {} };
int risky(int n) { Guard guard{n}; if (n == 0) throw Mine(7); return risky(n - 1) + 1; }
std::optional<double> root_of(double x) { if (x < 0) return std::nullopt; return sqrt(x); }
std::pair<int, double> two() { return {1, 2.5}; }

class Event : public TObject {
public :
   enum { kMax = 3 };
   static constexpr double kMass = 0.5;
   static const char* names[2];
   Int_t fN;
   Float_t fE[kMax];   //[fN]
   TString fTag;
   vector<TLorentzVector> fTracks;
   Event() : fN(0), fE{}, fTag("none") {}
   virtual ~Event() {}
   void Print(Option_t* = "") const override { cout << fTag << fN << fTracks.size() << " "; }
   Int_t Compare(const TObject* other) const override { return fN - static_cast<const Event*>(other)->fN; }
   Bool_t IsSortable() const override { return kTRUE; }
   double Line(double* x, double* p) { return p[0] * x[0] + fN; }
   ClassDefOverride(Event, 1)
};
const char* Event::names[2] = {"a", "b"};
struct Node { int value; Node* next; vector<Node> children; };
static const Double_t edges[] = {0, 1.5, 4}; const Int_t nEdges = sizeof(edges) / sizeof(*edges);
inline double distance(double a, double b) { return Abs(a - b); }
template <typename... Args> int howMany(Args... args) { return sizeof...(args); }
template <class A, class B> auto sum(A a, B b) -> decltype(a + b) { return a + b; }

template <class T> T doubled(T x) { return 2 * x; }
template <> string doubled<string>(string x) { return x + x; }
struct Metres { double length; operator double() const { return length; } };
void table(int rows, int columns) {
   TString cells[rows][columns][2];
   for (int i = 0; i < rows; i++) for (int j = 0; j < columns; j++) cells[i][j][1] += i * 10 + j;
   cout << cells[2][1][1] << cells[0][1][1] << cells[1][1][0].Length();
}

void language_more() {
   using namespace std::string_literals;
   table(3, 2);
   cout << doubled(2) << doubled("a"s) << doubled<string>("b") << Metres{2} + 1 << make_unique<double[]>(3)[2] << endl;
   try { risky(2); } catch (const std::logic_error&) { puts("wrong"); } catch (const std::exception& e) { printf("%s\n", e.what()); }
   for (int i = 0; i < 3; i++) try {
      try { if (i == 0) throw 5; if (i == 1) throw "text"; std::stod("x"); } catch (int n) { printf("%d ", n); continue; } catch (const char* t) { printf("%s ", t); throw; }
   } catch (std::invalid_argument&) { printf("invalid "); } catch (...) { printf("any "); }
   try { vector<int>().at(1); } catch (std::out_of_range&) { printf("range "); }
   try { map<int, int>().at(1); } catch (std::out_of_range&) { puts("key"); }

   cout << root_of(4).value() << root_of(-1).value_or(9) << root_of(-1).has_value() << howMany(1, 2., "x") << sum(1, 2.5) << distance(1., 3.5) << nEdges << Pi() << endl;
   int first; double second; std::tie(first, second) = two();
   std::complex<double> z(1, 2); z = z * z + 1. / z;
   priority_queue<int> queue; for (int x : {3, 9, 1}) queue.push(x); queue.pop();
   cout << first << second << z << abs(z) << exp(z) << queue.top() << endl;
   auto start = std::chrono::steady_clock::now();
   std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
   for (auto i : ROOT::TSeqI(2, 9, 3)) cout << i;
   cout << (took.count() < 100) << std::chrono::duration_cast<std::chrono::milliseconds>(std::chrono::seconds(2)).count() << endl;

   TList events; events.SetOwner();
   for (int n : {2, 0, 1}) { auto e = new Event; e->fN = n; e->fTracks.resize(n); e->fTag += n; events.Add(e); }
   events.Sort();
   for (auto&& each : events) each->Print();
   Event copy = *(Event*)events.Last(); copy.fTracks[1].SetPxPyPzE(1, 2, 3, 10); copy.fTracks.push_back(copy.fTracks[1] + copy.fTracks[1]);
   cout << copy.fTracks.back().M() << Event::kMass << Event::names[1] << copy.fE[2] << copy.InheritsFrom("TObject") << endl;
   TF1 line("line", &copy, &Event::Line, 0, 1, 1); line.SetParameter(0, 3);
   Node tail{2, nullptr}, head{1, &tail}; head.children.push_back(tail);
   for (Node* n = &head; n != NULL; n = n->next) cout << n->value;
   cout << head.children[0].value << " " << line.Eval(2) << endl;

   map<TString, TH1F*> histograms; vector<TH1F> held; TH1F* grid[2][2];
   for (int i = 0; i < 4; i++) { grid[i / 2][i % 2] = histograms[Form("h%d", i)] = new TH1F(Form("h%d", i), "", nEdges - 1, edges); held.emplace_back(Form("v%d", i), "", 2, 0, 2); held[i].Fill(1, i); }
   grid[1][0]->Fill(2); vector<double>* values = new vector<double>(2, 1.); (*values)[1] += values->at(0);
   cout << histograms["h2"]->GetBinContent(2) << held[1].Integral() << held[3].GetName() << values->back() << (std::size_t)3 << std::uint16_t(65537) << endl;

   TString name = "run_0123_mu.root", word; Ssiz_t from = 0;
   cout << name(TRegexp("[0-9]+")) << name.Index(TRegexp("*.root", kTRUE)) << name.Contains(TRegexp("^mu"));
   while (name.Tokenize(word, from, "[_.]")) cout << "<" << word << ">";
   TPRegexp parts("(\\w+?)_(\\d+)"); cout << parts.MatchS(name)->At(2)->GetName() << parts.Substitute(name, "$2-$1") << name << endl;
   TTimeStamp stamp(2020, 2, 29, 1, 2, 3, 40); TDatime date("2019-12-31 23:59:58"); time_t moment = stamp.GetSec(); char text[40];
   strftime(text, sizeof text, "%Y/%j %H:%M %b", gmtime(&moment));
   cout << stamp.AsString("c") << " " << stamp.AsString() << " " << stamp.GetDayOfYear() << " " << date.GetDate() << " " << date.GetTime() << " " << text << endl;
}
