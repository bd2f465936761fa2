// Run it with:
//    tree->Process("@NAME.C", "any option");

#include "@NAME.h"
#include <TH2.h>
#include <TStyle.h>

// Is called once, first of all. GetOption() gives the option.
void @NAME::Begin(TTree *)
{
}

// Make histograms here, and add them to fOutput.
void @NAME::SlaveBegin(TTree *)
{
}

// Is called for each entry. Read a value as *name, and an array as name[i]. Abort("why") ends the loop.
bool @NAME::Process(Long64_t entry)
{
   fReader.SetLocalEntry(entry);

   return true;
}

// Is called after the last entry.
void @NAME::SlaveTerminate()
{
}

// Fit, draw and save the results here.
void @NAME::Terminate()
{
}
