#pragma once

#include "adapters/files/digest.hpp"
#include "adapters/files/staging.hpp"
#include "coupler/hindcast/result_writer.hpp"
#include "plugin/loop/fingerprints.hpp"

namespace twoscale {

/// Whether a loop's last verdict holds for the case as it is now.
struct LoopStatus {
    enum Kind {
        NotStarted,
        Open,
        Converged,
        Outdated,    ///< the history holds, but the last farm run has to be judged again
        NewFarmRun,  ///< the case names a farm run that the loop has not judged
        OtherSetup   ///< the history is of another control run, or other ground
    };
    Kind kind = NotStarted;
    std::string reason;  ///< for the last three, as a clause

    template <class Archive>
    void serialize(Archive& archive) {
        archive(kind, reason);
    }
};

/// Where a pass's farm run came from.
struct Origin {
    bool driven = false;             ///< `run` made it
    std::vector<std::string> named;  ///< the case's own farm_run
};

/// The one owner of the loop's state in an output folder: loop.json, and the stamps of the model runs under
/// iterations/. Each change is a rename, so a kill at any moment leaves a state from which the loop can go on. For rank
/// 0 only.
class LoopFolder {
public:
    explicit LoopFolder(const Case& settings);

    [[nodiscard]] const LoopState& state() const { return state_; }

    /// Judges the farm run, or makes the first guess, and adds that to the state as its last iteration. Nothing is
    /// stored until `commit`.
    void judge(const Case& settings, const ModelWeather& weather, const MemoryWriter& record, const Origin& origin,
               Warnings& warnings);
    /// Stores that verdict with all that is staged. `inputs` are the next run's files, by name, with where each is
    /// staged, and `table` is the staged timeseries.csv.
    void commit(Staging& staging, const std::map<std::string, std::string>& inputs, const std::string& table);

    /// Whether the last verdict holds for the case and its control run. It does not look at farm runs.
    [[nodiscard]] LoopStatus status(const Fingerprints& now) const;

    /// The folder of a pass, from the output folder. The first guess is pass 0.
    [[nodiscard]] static std::string pass_name(int number);
    [[nodiscard]] std::filesystem::path model_folder(int number) const;
    [[nodiscard]] int next_run() const { return state_.farm_runs() + 1; }
    /// Whether `run` made the last farm run.
    [[nodiscard]] bool drove_last_run() const;

    /// Whether the output folder holds the next run's files as they were written.
    [[nodiscard]] bool inputs_intact() const;
    /// Whether it still holds the last pass's results, which another command may have replaced.
    [[nodiscard]] bool results_intact() const;
    /// Whether the last two passes wrote the same files, so that another run would only repeat the last.
    [[nodiscard]] bool stalled() const;

    /// Makes a fresh folder for the next run, with its files. What an earlier run left there is put aside.
    void prepare_run() const;
    /// Records that the next run has finished, with the fingerprint of the files that it was given.
    void stamp_run() const;
    /// Whether the next run has finished, on the files that the loop now asks for.
    [[nodiscard]] bool run_finished() const;
    /// Records that its output could not be coupled, until it is made again.
    void refuse_run() const;
    [[nodiscard]] bool run_refused() const;

private:
    [[nodiscard]] std::filesystem::path marker(int number, const std::string& kind) const;
    [[nodiscard]] std::string stamp(const Digests& inputs) const;
    void start_afresh(const std::string& cause, Warnings& warnings);

    std::filesystem::path folder_;
    LoopState state_;
    bool fresh_ = false;    ///< whether `judge` began a new history
    std::string replaced_;  ///< the one before it, if that held farm runs
};

}  // namespace twoscale
