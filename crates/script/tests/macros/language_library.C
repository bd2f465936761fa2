// Containers, algorithms, strings and streams.
template <class C> void show(const C& all) { for (const auto& each : all) cout << each << " "; cout << endl; }
struct Hit { double e; int id; bool operator<(const Hit& o) const { return e < o.e; } };

void language_library() {
   vector<int> v = {5, 3, 9, 1, 3}, five(5, 2), none;
   v.push_back(7); v.insert(v.begin() + 1, 4); v.erase(v.begin()); v.pop_back(); show(v);
   sort(v.begin(), v.end()); show(v);
   v.erase(unique(v.begin(), v.end()), v.end()); reverse(v.begin(), v.end()); show(v);
   cout << accumulate(v.begin(), v.end(), 0.5) << " " << *max_element(v.begin(), v.end()) << count_if(v.begin(), v.end(), [](int x) { return x > 3; })
        << find(v.begin(), v.end(), 3) - v.begin() << v.front() << v.back() << v.size() << none.empty() << five.at(4) << endl;
   sort(v.rbegin(), v.rend(), greater<int>()); show(v);
   cout << lower_bound(v.begin(), v.end(), 4) - v.begin() << binary_search(v.begin(), v.end(), 5) << min({3, 1, 2}) << max(2., 1.) << endl;
   transform(v.begin(), v.end(), back_inserter(none), [](int x) { return x * x; }); none.insert(none.end(), v.begin(), v.end()); show(none);
   vector<vector<double>> grid(2, vector<double>(3, 1.5)), ragged = {{1}, {2, 3}};
   grid[1][2] = 4; auto copy = grid; copy[1][2] = 5; grid.emplace_back(2, 9.); ragged.resize(3);
   for (auto& row : grid) show(row);
   cout << copy[1][2] << ragged[1][1] << ragged[2].size() << (copy == grid) << endl;
   vector<Hit> hits = {{2.5, 1}, {0.5, 2}, {1.5, 3}}; sort(hits.begin(), hits.end());
   for (auto [e, id] : hits) cout << e << ":" << id << " ";
   vector<string> words{"pear", "fig", "apple"}; words.emplace_back("kiwi"); sort(words.begin(), words.end()); show(words);
   map<string, int> counts = {{"b", 2}, {"a", 1}};
   counts["c"] += 3; counts["a"]++; counts.insert({"b", 9}); counts.insert(make_pair("d", 4)); counts.erase("c");
   for (const auto& [key, value] : counts) cout << key << value << " ";
   for (map<string, int>::iterator it = counts.begin(); it != counts.end(); ++it) cout << it->first;
   cout << counts.count("z") << (counts.find("d") != counts.end()) << counts.at("b") << counts.size() << counts.rbegin()->first << endl;
   set<int> seen; for (int i = 0; i < 300; i++) seen.insert(i * 37 % 101);
   for (int i = 0; i < 101; i++) if (i % 10) seen.erase(i);
   show(seen);
   map<int, vector<int>> groups; for (int i = 0; i < 7; i++) groups[i % 3].push_back(i);
   show(groups[0]);
   array<double, 3> fixed3 = {1, 2, 3}; show(fixed3);
   auto both = make_tuple(1, 2.5, string("t")); cout << get<1>(both) << get<2>(both) << endl;
   double plain[] = {3, 1, 2}; std::sort(std::begin(plain), std::end(plain)); show(plain);
   deque<int> line = {1, 2}; line.push_front(0); show(line);

   string s = "Hello"; s += ", "; s += 'w'; s.append("orld"); s[0] = 'J'; s.insert(5, "!"); s.replace(s.find("world"), 5, "there");
   cout << s << s.size() << s.substr(8, 3) << (s.find('z') == string::npos) << s.rfind('e') << (s < "K") << to_string(42) + to_string(1.5) << stod("2.5") * stoi("4") << endl;
   transform(s.begin(), s.end(), s.begin(), ::toupper); s.erase(remove(s.begin(), s.end(), 'E'), s.end()); cout << s << endl;
   cout << setw(8) << 3.14159265 << "|" << setprecision(3) << 1234.5678 << "|" << fixed << 2. << "|" << scientific << 1e-3 << defaultfloat << "|" << left << setw(4) << 7
        << "|" << right << setfill('0') << setw(4) << 42 << "|" << hex << 255 << dec << "|" << boolalpha << true << noboolalpha << setfill(' ') << setprecision(6) << endl;
   ostringstream out; out << "x=" << 1.5f << ',' << 10u; istringstream in("3 4.5 name\nrest of line\n1,2,3");
   int whole; double real; string word, rest, part; in >> whole >> real >> word; in.ignore(); getline(in, rest);
   cout << out.str() << whole << real << word << rest; while (getline(in, part, ',')) cout << "[" << part << "]";
   cout << in.eof() << endl;
   { ofstream file("numbers.txt"); file << 1 << " " << 2.5 << endl << 3 << " " << 4.5 << endl; }
   ifstream file("numbers.txt"); while (file >> whole >> real) cout << whole * real << " ";
   cout << ifstream("missing.txt").is_open() << endl;

   TString t = "  run_012.root "; t = t.Strip(TString::kBoth); t.ReplaceAll(".root", ""); t += 5; t += "_"; t += 0.5; t.Prepend("a/");
   cout << t << t.Length() << t.Index("_") << t.BeginsWith("a/") << t(2, 3) << t.Last('_') << TString(t(6, 3)).Atoi() << (t == "x") << t[0] << TString::Format("%03d", 7) + "!" << endl;
   TObjArray* parts = TString("a,b;;c").Tokenize(",;");
   for (TObject* each : *parts) cout << each->GetName();
   cout << parts->GetEntries() << parts->At(2)->ClassName() << parts->At(0)->IsA()->InheritsFrom(TObject::Class()) << endl;
   delete parts;
   TList list; list.SetOwner(); list.Add(new TNamed("z", "last")); list.AddFirst(new TNamed("m", "")); list.Add(new TNamed("a", "")); list.Sort();
   TIter next(&list); while (auto object = (TNamed*)next()) cout << object->GetName();
   cout << list.FindObject("z")->GetTitle() << list.IndexOf(list.Last()) << list.GetSize() << endl;
   TClonesArray clones("TNamed"); new (clones[0]) TNamed("zero", ""); ((TNamed*)clones.ConstructedAt(1))->SetName("one");
   cout << clones.GetEntriesFast() << clones[0]->GetName() << clones.At(1)->GetName() << endl;
   TDatime date(2021, 3, 4, 5, 6, 7); cout << date.AsSQLString() << " " << date.GetDayOfWeek() << " " << date.AsString() << endl;
   TArrayI ints(3); ints[1] = 4; ints.Set(5); cout << ints.GetSum() << ints.GetSize() << endl;
}
