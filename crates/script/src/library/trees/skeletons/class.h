// The branches of the tree @TREE, as members. Arrays have room for the longest entry that it had.

#ifndef @NAME_h
#define @NAME_h

#include <TChain.h>
#include <TFile.h>
@INCLUDES
#include <string>
#include <vector>

class @NAME {
public:
   TTree *fChain = nullptr; // the tree or chain that is read
   Int_t fCurrent = -1;     // the number of the current tree in a chain

@MEMBERS

   @NAME(TTree *tree = nullptr);
   virtual ~@NAME() {}
   virtual void Init(TTree *tree);
   virtual void Loop();
   virtual Long64_t LoadTree(Long64_t entry);
   virtual Int_t GetEntry(Long64_t entry) { return fChain ? fChain->GetEntry(entry) : 0; }
   virtual void Show(Long64_t entry = -1) { if (fChain) fChain->Show(entry); }
   // Is called whenever a chain comes to another file.
   virtual bool Notify() { return true; }
   // Give 1 to keep an entry and -1 to drop it.
   virtual Int_t Cut(Long64_t) { return 1; }
};

#endif

#ifdef @NAME_cxx
@NAME::@NAME(TTree *tree)
{
   if (!tree) {
@OPENING
   }
   Init(tree);
}

void @NAME::Init(TTree *tree)
{
   fChain = tree;
   fCurrent = -1;
   if (!fChain) return;
   fChain->SetMakeClass(1);
@ADDRESSES
   Notify();
}

// Gives the number of the entry within its own tree, or a negative one if there is no such entry.
Long64_t @NAME::LoadTree(Long64_t entry)
{
   Long64_t local = fChain ? fChain->LoadTree(entry) : -5;
   if (local >= 0 && fChain->GetTreeNumber() != fCurrent) {
      fCurrent = fChain->GetTreeNumber();
      Notify();
   }
   return local;
}
#endif
