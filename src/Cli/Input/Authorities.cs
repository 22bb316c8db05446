using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Input;

internal static class Authorities
{
    /// <exception cref="InputException">The file is not PEM with at least one certificate.</exception>
    public static X509Certificate2Collection Read(string file)
    {
        X509Certificate2Collection authorities = [];
        try
        {
            authorities.ImportFromPem(InputText.Read(file));
        }
        catch (CryptographicException failure)
        {
            throw new InputException(file, null, $"a certificate in it cannot be read: {failure.Message}");
        }

        return authorities.Count > 0 ? authorities : throw new InputException(file, null, "give a PEM file with at least one certificate");
    }
}
