using System.Globalization;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using Orleans.Storage;

namespace SwanOrleans.Silo.Storage;

/// <summary>Grain state as JSON rows of one SQLite file, for a server that runs alone.</summary>
internal sealed class SqliteGrainStorage : IGrainStorage, IDisposable
{
    private const int Format = 1;
    private const int Busy = 5;

    private readonly SqliteConnection _connection;
    private readonly Lock _gate = new();

    private SqliteGrainStorage(string file) => _connection = new SqliteConnection(
        new SqliteConnectionStringBuilder { DataSource = file, Pooling = false, DefaultTimeout = 1 }.ToString());

    /// <param name="folder">Null keeps the database in memory.</param>
    public static SqliteGrainStorage Open(string? folder)
    {
        var file = folder is null ? ":memory:" : Path.Combine(Directory.CreateDirectory(folder).FullName, "swan.db");
        var storage = new SqliteGrainStorage(file);
        try
        {
            storage._connection.Open();

            // The lock is kept until the file is closed. Two servers on one folder would each take itself for the controller.
            var format = (long)storage.Run("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT; PRAGMA user_version;")!;
            if (format is not (0 or Format))
            {
                throw new InvalidDataException(
                    $"{file} has format {format}, and this release reads format {Format}. Use the release that wrote it.");
            }

            storage.Run($"""
                CREATE TABLE IF NOT EXISTS records (
                    name TEXT, grain TEXT, version INTEGER NOT NULL, body TEXT NOT NULL, PRIMARY KEY (name, grain));
                PRAGMA user_version = {Format};
                """);
            return storage;
        }
        catch (Exception failure)
        {
            storage.Dispose();
            if (failure is SqliteException sqlite)
            {
                throw new IOException(
                    sqlite.SqliteErrorCode == Busy
                        ? $"{file} is in use by another server. Stop that one, or choose another folder."
                        : $"{file}: {sqlite.Message}",
                    sqlite);
            }

            throw;
        }
    }

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => Task.Run(() =>
    {
        var row = Run("SELECT json_array(version, json(body)) FROM records WHERE name = $name AND grain = $grain", Key(stateName, grainId));
        using var found = row is string text ? JsonDocument.Parse(text) : null;
        grainState.RecordExists = found is not null;
        grainState.ETag = found?.RootElement[0].GetRawText();
        grainState.State = found is null ? Activator.CreateInstance<T>() : found.RootElement[1].Deserialize<T>(RecordJson.Options)!;
    });

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var body = JsonSerializer.Serialize(grainState.State, RecordJson.Options);
        return Task.Run(() =>
        {
            var version = Run(
                grainState.ETag is null
                    ? "INSERT INTO records VALUES ($name, $grain, 1, $body) ON CONFLICT DO NOTHING RETURNING version"
                    : "UPDATE records SET version = version + 1, body = $body "
                        + "WHERE name = $name AND grain = $grain AND version = $etag RETURNING version",
                [.. Key(stateName, grainId), new("$body", body), new("$etag", grainState.ETag ?? "")]);
            grainState.ETag = Convert.ToString(version ?? throw Overtaken(stateName), CultureInfo.InvariantCulture);
            grainState.RecordExists = true;
        });
    }

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => Task.Run(() =>
    {
        if (grainState.ETag is { } etag && Run(
            "DELETE FROM records WHERE name = $name AND grain = $grain AND version = $etag RETURNING version",
            [.. Key(stateName, grainId), new("$etag", etag)]) is null)
        {
            throw Overtaken(stateName);
        }

        (grainState.State, grainState.ETag, grainState.RecordExists) = (Activator.CreateInstance<T>(), null, false);
    });

    public void Dispose()
    {
        lock (_gate)
        {
            _connection.Dispose();
        }
    }

    private static SqliteParameter[] Key(string stateName, GrainId grainId) =>
        [new("$name", stateName), new("$grain", grainId.Key.ToString())];

    private static InconsistentStateException Overtaken(string stateName) =>
        new($"The record '{stateName}' has changed since it was read.");

    /// <summary>Runs statements to their end, which is what commits them, and gives the last value that they returned.</summary>
    private object? Run(string sql, params SqliteParameter[] parameters)
    {
        lock (_gate)
        {
            using var command = _connection.CreateCommand();
            command.CommandText = sql;
            command.Parameters.AddRange(parameters);
            using var reader = command.ExecuteReader();
            object? last = null;
            do
            {
                while (reader.Read())
                {
                    last = reader.GetValue(0);
                }
            }
            while (reader.NextResult());
            return last;
        }
    }
}
